// What the passes that denoise the signals share.

#include "vulkan/lighting/guide.glsl"
#include "vulkan/passes/ray_effects/ray_effects.h"

layout(local_size_x = patch_side, local_size_y = patch_side) in;
layout(constant_id = 0) const uint signal_count = 1;

SAMPLED(guide_slot) usampler2D guides;
SAMPLED(new_signals_slot) sampler2D new_0;
SAMPLED(new_signals_slot + 1) sampler2D new_1;
SAMPLED(new_signals_slot + 2) sampler2D new_2;
SAMPLED(earlier_tallies_slot) sampler2D tallies;
STORED(0) image2D result_0;
STORED(1) image2D result_1;
STORED(2) image2D result_2;
STORED(tallies_slot) image2D new_tallies;

// A column for each signal.
#define Signals mat3x4
#define FETCH_SIGNALS(images, texel)                                       \
  Signals(texelFetch(images##_0, texel, 0),                                \
          signal_count > 1 ? texelFetch(images##_1, texel, 0) : vec4(0.0), \
          signal_count > 2 ? texelFetch(images##_2, texel, 0) : vec4(0.0))

// What is known of the samples behind a texel's signals.
struct Tally {
  float weight;   // Their sum in the running mean.
  float samples;  // Those that blocks share count by their share.
  vec2 spreads;   // The root mean square of the light in the first two signals.
};

Tally tally_at(ivec2 texel) {
  const vec4 values = texelFetch(tallies, texel, 0);
  return Tally(values.x, values.y, values.zw);
}

void store_signals(ivec2 texel, Signals signals, Tally tally) {
  imageStore(new_tallies, texel, vec4(tally.weight, tally.samples, tally.spreads));
  imageStore(result_0, texel, signals[0]);
  if (signal_count > 1) imageStore(result_1, texel, signals[1]);
  if (signal_count > 2) imageStore(result_2, texel, signals[2]);
}

Guide guide_at(ivec2 texel) { return unpack_guide(texelFetch(guides, texel, 0)); }
bool is_inside(ivec2 texel) { return all(lessThan(uvec2(texel), view.resolution)); }
