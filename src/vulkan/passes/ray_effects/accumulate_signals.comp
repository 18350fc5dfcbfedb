#version 460

// Blends a frame's samples into those of earlier frames, where these saw the same surface.

#include "vulkan/passes/ray_effects/denoising.glsl"
#include "vulkan/passes/shading_rate/shading_rate.h"
#include "vulkan/passes/temporal/temporal.h"

layout(constant_id = 1) const uint mode = history_start;
PUSH_CONSTANTS { AccumulateSignals pass; };
SAMPLED(earlier_signals_slot) sampler2D earlier_0;
SAMPLED(earlier_signals_slot + 1) sampler2D earlier_1;
SAMPLED(earlier_signals_slot + 2) sampler2D earlier_2;
SAMPLED(earlier_guide_slot) usampler2D earlier_guides;
SAMPLED(rates_slot) usampler2D rates;

// Returns whether the last frame saw this surface, and moves `texel` to where it did.
bool find_earlier_texel(Guide guide, inout ivec2 texel) {
  if (mode == history_start) return false;
  const vec4 point = vec4(point_at(texel + 0.5, guide.distance), 1.0);
  if (mode == history_follow) {
    const vec4 clip = pass.earlier.clip_from_world * point;
    if (!(max(abs(clip.x), abs(clip.y)) < clip.w)) return false;
    texel =
        min(ivec2((clip.xy / clip.w * 0.5 + 0.5) * view.resolution), ivec2(view.resolution) - 1);
  }
  const Guide earlier = unpack_guide(texelFetch(earlier_guides, texel, 0));
  const float slant = max(abs(dot(guide.face_normal, view_axes()[2])), 0.05);
  return earlier.distance != 0.0 &&
         (mode == history_add || dot(earlier.normal, guide.normal) > 0.8) &&
         abs(earlier.distance - dot(pass.earlier.distance_from_world, point)) * slant <
             2.0 * pixel_width(guide.distance);
}

// How far the sample of another texel of the block holds for this one.
float worth_of(ivec2 sampled, ivec2 texel, Guide guide) {
  const Guide other = guide_at(sampled);
  if (other.distance == 0.0) return 0.0;
  const vec3 offset =
      point_at(sampled + 0.5, other.distance) - point_at(texel + 0.5, guide.distance);
  return on_one_surface(offset, guide.normal, other.normal, pixel_width(guide.distance));
}

void main() {
  const ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
  if (!is_inside(texel)) return;
  const Guide guide = guide_at(texel);
  Signals signals = Signals(vec4(0, 0, 0, 1), vec4(0, 0, 0, 1), vec4(1));
  Tally tally = Tally(0.0, 0.0, vec2(0.0));
  const uint rate = texelFetch(rates, texel / int(rate_tile_side), 0).r;
  ivec2 earlier = texel;
  if (guide.distance != 0.0 && find_earlier_texel(guide, earlier)) {
    signals = FETCH_SIGNALS(earlier, earlier);
    tally = tally_at(earlier);
    const float kept = min((pass.most_samples - 1.0) / rate / max(tally.weight, 1e-3), 1.0);
    tally.weight *= kept;
    tally.samples *= kept;
  }

  const ivec2 sampled = sampled_texel(texel, rate, pass.frame);
  const float worth = guide.distance != 0.0 ? worth_of(sampled, texel, guide) / rate : 0.0;
  if (worth > 0.0) {
    const Signals taken = FETCH_SIGNALS(new, sampled);
    // A reflection does not move with its surface.
    const float kept_gloss =
        mode == history_follow ? min(tally.weight, 16.0 * guide.roughness) : tally.weight;
    const vec2 shares = worth / (vec2(kept_gloss, tally.weight) + worth);
    signals = Signals(mix(signals[0], taken[0], shares.x), mix(signals[1], taken[1], shares.y),
                      mix(signals[2], taken[2], shares.y));
    const vec2 levels = vec2(mean_of(taken[0].rgb), mean_of(taken[1].rgb));
    tally = Tally(tally.weight + worth, tally.samples + worth / rate,
                  sqrt(mix(tally.spreads * tally.spreads, levels * levels, shares)));
  }
  store_signals(texel, signals, tally);
}
