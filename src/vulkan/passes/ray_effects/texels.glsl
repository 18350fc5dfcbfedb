// Shares out the texels of a guide among threads, for the shaders that start a ray from each.

#include "shading/sequence.h"
#include "vulkan/lighting/guide.glsl"
#include "vulkan/passes/ray_effects/ray_effects.h"
#include "vulkan/passes/shading_rate/shading_rate.h"

SAMPLED(guide_slot) usampler2D guides;
SAMPLED(rates_slot) usampler2D rates;
STORED(0) image2D signals_0;
STORED(1) image2D signals_1;
STORED(2) image2D signals_2;

// A tile's samples go to its first groups and threads, so that at a coarse rate whole groups end at
// once. Returns whether this thread has one.
bool find_texel(uvec2 thread, uint frame, out ivec2 texel) {
  const uvec2 tile = thread / rate_tile_side;
  const uint rate = texelFetch(rates, ivec2(tile), 0).r;
  const uvec2 in_tile = thread % rate_tile_side;
  uvec2 block = in_tile;
  if (rate == 4) block = uvec2(in_tile.x % 4, in_tile.x / 4 + 2 * in_tile.y + in_tile.x / 8 * 4);
  const uvec2 corner = tile * rate_tile_side + block * rate;
  texel = sampled_texel(ivec2(corner), rate, frame);

  // Eight frames of 4x4 blocks are one even set of samples, and so are those of each block.
  const uvec2 spread = block & 1 | (block & 2) << 1;
  sequence_index = frame / 8 * 128 + (spread.x | spread.y << 1) * 8 + frame % 8;
  sequence_seed = hash(corner.x / (4 * rate), corner.y / (4 * rate));
  return max(block.x, block.y) * rate < rate_tile_side && all(lessThan(corner, view.resolution));
}
