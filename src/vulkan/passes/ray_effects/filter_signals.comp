#version 460

// One pass of an edge-avoiding wavelet filter over the signals. Neighbours count if they lie on the
// same surface and differ by no more than noise explains. The tallies are smoothed along with them.

#include "vulkan/passes/ray_effects/denoising.glsl"

PUSH_CONSTANTS { int stride; };

// Shadows are noisy only within a penumbra.
const int widest_shadow_stride = 4;

// For two means of `samples` samples that are each 0 or 1.
float share_weight(float own, float theirs, float samples) {
  const float mean = saturate(0.5 * (own + theirs));
  return alike(own - theirs, sqrt((mean * (1.0 - mean) + 0.01) / samples));
}

// `spread` is the root mean square of the samples, which means little before the first passes.
float bounce_weight(vec3 own, vec3 theirs, vec2 spread, float samples) {
  if (stride <= 2) return 1.0;
  const vec2 means = vec2(mean_of(own), mean_of(theirs));
  const float variance = max(dot(spread, spread) - dot(means, means), 0.01 * dot(means, means));
  return alike(mean_of(abs(own - theirs)), sqrt(variance / samples) + 1e-20);
}

// One for each signal. A step of up to about `leniency` standard deviations counts as noise.
vec3 signal_weights(Signals own, Signals theirs, Tally own_tally, Tally their_tally) {
  const vec3 leniency = vec3(6.0, 6.0, 3.0);
  const float samples = (0.5 * (own_tally.samples + their_tally.samples) + 1e-3) * square(stride);
  const vec3 trusted = samples / (leniency * leniency);
  vec3 weights;
  [[unroll]] for (int i = 0; i < 2; ++i) {
    const vec2 spread = vec2(own_tally.spreads[i], their_tally.spreads[i]);
    weights[i] = share_weight(own[i].a, theirs[i].a, trusted[i]) *
                 bounce_weight(own[i].rgb, theirs[i].rgb, spread, trusted[i]);
  }
  weights[2] = stride > widest_shadow_stride
                   ? 0.0
                   : share_weight(mean_of(own[2].rgb), mean_of(theirs[2].rgb), trusted[2]);
  return weights;
}

void main() {
  const ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
  if (!is_inside(texel)) return;
  const Guide guide = guide_at(texel);
  const Signals own = FETCH_SIGNALS(new, texel);
  const Tally tally = tally_at(texel);
  if (guide.distance == 0.0) {
    store_signals(texel, own, tally);
    return;
  }
  const vec3 position = point_at(texel + 0.5, guide.distance);

  // A texel that has had no sample takes all from its neighbours.
  vec3 total = vec3(min(16.0 * tally.samples + 1e-3, 1.0));
  Signals sum = own * total.x;
  vec3 tallied = vec3(tally.spreads * tally.spreads, tally.samples) * total.x;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const ivec2 place = texel + (ivec2(i % 3, i / 3) - 1) * stride;
    if (i == 4 || !is_inside(place)) continue;
    const Guide other = guide_at(place);
    const Signals theirs = FETCH_SIGNALS(new, place);
    const Tally their_tally = tally_at(place);
    const vec3 offset = point_at(place + 0.5, other.distance) - position;
    vec3 weights = signal_weights(own, theirs, tally, their_tally);
    weights[0] *= glossy_weight(lobe_of(guide), lobe_of(other), stride);
    weights *= their_tally.samples == 0.0
                   ? 0.0
                   : (i % 2 == 0 ? 0.5 : 0.75) * on_one_surface(offset, guide.normal, other.normal,
                                                                pixel_width(guide.distance));
    sum += Signals(theirs[0] * weights[0], theirs[1] * weights[1], theirs[2] * weights[2]);
    tallied += weights.xyy * vec3(their_tally.spreads * their_tally.spreads, their_tally.samples);
    total += weights;
  }
  tallied /= total.xyy;
  store_signals(texel, Signals(sum[0] / total[0], sum[1] / total[1], sum[2] / total[2]),
                Tally(tally.weight, tallied.z, sqrt(tallied.xy)));
}
