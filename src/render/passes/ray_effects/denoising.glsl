// What the passes that denoise the signals share.

#include "render/passes/ray_effects/guide.glsl"
#include "render/passes/shading_rate/shading_rate.h"

layout(local_size_x = patch_side, local_size_y = patch_side) in;
layout(constant_id = 0) const uint signal_count = 1;

SAMPLED(guide_slot) usampler2D guides;
SAMPLED(rates_slot) usampler2D rates;
SAMPLED(new_signals_slot) sampler2D new_0;
SAMPLED(new_signals_slot + 1) sampler2D new_1;
SAMPLED(new_signals_slot + 2) sampler2D new_2;
SAMPLED(earlier_counts_slot) sampler2D counts;
STORED(0) image2D result_0;
STORED(1) image2D result_1;
STORED(2) image2D result_2;

// A column for each signal.
#define Signals mat3x4
#define FETCH_SIGNALS(images, texel)                                       \
  Signals(texelFetch(images##_0, texel, 0),                                \
          signal_count > 1 ? texelFetch(images##_1, texel, 0) : vec4(0.0), \
          signal_count > 2 ? texelFetch(images##_2, texel, 0) : vec4(0.0))

const Signals unblocked_signals = Signals(vec4(0, 0, 0, 1), vec4(0, 0, 0, 1), vec4(1));

void store_signals(ivec2 texel, Signals signals) {
  imageStore(result_0, texel, signals[0]);
  if (signal_count > 1) imageStore(result_1, texel, signals[1]);
  if (signal_count > 2) imageStore(result_2, texel, signals[2]);
}

Guide guide_at(ivec2 texel) { return unpack_guide(texelFetch(guides, texel, 0)); }
uint rate_at(ivec2 texel) { return texelFetch(rates, texel / int(rate_tile_side), 0).r; }
bool is_inside(ivec2 texel) { return all(lessThan(uvec2(texel), view.resolution)); }
