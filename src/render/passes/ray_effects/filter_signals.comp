#version 460

// One pass of an edge-avoiding wavelet filter over the signals. The more samples a texel has, the
// smaller the steps in visibility that count as edges.

#include "render/passes/ray_effects/denoising.glsl"

PUSH_CONSTANTS { int stride; };

// In blocks of the shading rate.
const int widest_stride = 8;
const int widest_shadow_stride = 2;

float alike(float difference, float noise) { return exp(-square(difference / noise)); }

// Once the first passes have removed most noise, the bounced light has edges of its own.
float wide_weight(vec4 own, vec4 theirs) {
  if (stride <= 2) return 1.0;
  const float level = mean_of(abs(own.rgb) + abs(theirs.rgb)) + 1e-20;
  return alike(mean_of(abs(own.rgb - theirs.rgb)) / level, 4.0 / stride);
}

// A smooth lobe shares only with close neighbours that face its way.
float glossy_weight(Guide own, Guide other) {
  const float alpha = square(max(own.roughness, 0.03));
  return alike(stride, 0.4 + 60.0 * alpha) *
         alike(distance(own.gloss_normal, other.gloss_normal), 0.02 + alpha) *
         alike(own.roughness - other.roughness, 0.15);
}

void main() {
  const ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
  if (!is_inside(texel)) return;
  const Guide guide = guide_at(texel);
  const Signals own = FETCH_SIGNALS(new, texel);
  const int rate = int(rate_at(texel));
  if (guide.distance == 0.0 || stride > widest_stride * rate) {
    store_signals(texel, own);
    return;
  }
  const vec3 position = point_at(texel + 0.5, guide.distance);
  const float count = texelFetch(counts, texel, 0).r + 1e-3;
  const float noise = 1.6 * inversesqrt(count) / max(stride / rate, 1);

  vec3 total = vec3(min(rate * count, 1.0));
  Signals sum = own * total.x;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const ivec2 place = texel + (ivec2(i % 3, i / 3) - 1) * stride;
    if (i == 4 || !is_inside(place)) continue;
    const Guide other = guide_at(place);
    const Signals theirs = FETCH_SIGNALS(new, place);
    const vec3 offset = point_at(place + 0.5, other.distance) - position;
    vec3 weights = vec3(alike(own[0].a - theirs[0].a, 1.5 * noise) *
                            wide_weight(own[0], theirs[0]) * glossy_weight(guide, other),
                        alike(own[1].a - theirs[1].a, 1.5 * noise) * wide_weight(own[1], theirs[1]),
                        alike(max_of(abs(own[2].rgb - theirs[2].rgb)), 0.6 * noise));
    weights *= other.distance == 0.0
                   ? 0.0
                   : (i % 2 == 0 ? 0.5 : 0.75) * on_one_surface(offset, guide.normal, other.normal,
                                                                pixel_width(guide.distance));
    if (stride > widest_shadow_stride * rate) weights[2] = 0.0;
    sum += Signals(theirs[0] * weights[0], theirs[1] * weights[1], theirs[2] * weights[2]);
    total += weights;
  }
  store_signals(texel, Signals(sum[0] / total[0], sum[1] / total[1], sum[2] / total[2]));
}
