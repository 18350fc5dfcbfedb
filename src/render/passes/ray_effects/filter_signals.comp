#version 460

// One pass of an edge-avoiding wavelet filter over the signals. The more samples a texel has, the
// smaller the steps in visibility that count as edges.

#include "render/passes/ray_effects/denoising.glsl"

PUSH_CONSTANTS { int stride; };

float alike(float difference, float noise) { return exp(-square(difference / noise)); }

// A smooth lobe shares only with close neighbours that face its way.
float glossy_weight(Guide own, Guide other) {
  const float alpha = square(max(own.roughness, 0.03));
  return alike(stride, 0.4 + 40.0 * alpha) *
         alike(distance(own.gloss_normal, other.gloss_normal), 0.02 + alpha) *
         alike(own.roughness - other.roughness, 0.15);
}

void main() {
  const ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
  if (!is_inside(texel)) return;
  const Guide guide = guide_at(texel);
  if (guide.distance == 0.0) {
    store_signals(texel, unblocked_signals);
    return;
  }
  const Signals own = FETCH_SIGNALS(new, texel);
  const vec3 position = point_at(texel + 0.5, guide.distance);
  const float count = texelFetch(counts, texel, 0).r + 1e-3;
  const float noise = 1.6 * inversesqrt(count) / stride;

  vec3 total = vec3(min(count, 1.0));
  Signals sum = own * total.x;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const ivec2 place = texel + (ivec2(i % 3, i / 3) - 1) * stride;
    if (i == 4 || !is_inside(place)) continue;
    const Guide other = guide_at(place);
    const Signals theirs = FETCH_SIGNALS(new, place);
    const vec3 offset = point_at(place + 0.5, other.distance) - position;
    vec3 weights = vec3(alike(own[0].a - theirs[0].a, noise) * glossy_weight(guide, other),
                        alike(own[1].a - theirs[1].a, noise),
                        alike(max_of(abs(own[2].rgb - theirs[2].rgb)), 0.6 * noise));
    weights *= other.distance == 0.0
                   ? 0.0
                   : (i % 2 == 0 ? 0.5 : 0.75) * on_one_surface(offset, guide.normal, other.normal,
                                                                pixel_width(guide.distance));
    sum += Signals(theirs[0] * weights[0], theirs[1] * weights[1], theirs[2] * weights[2]);
    total += weights;
  }
  store_signals(texel, Signals(sum[0] / total[0], sum[1] / total[1], sum[2] / total[2]));
}
