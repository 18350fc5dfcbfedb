#version 460

// Turns our rates into those of a shading-rate attachment, whose texels may be smaller.

#include "gpu/bindings.h"
#include "vulkan/passes/shading_rate/shading_rate.h"

layout(constant_id = 0) const uint texel_side = rate_tile_side;

SAMPLED(0) usampler2D rates;

layout(location = 0) out uint code;

void main() {
  const uint side =
      texelFetch(rates, ivec2(uvec2(gl_FragCoord.xy) * texel_side / rate_tile_side), 0).r;
  // Two bits each for the logarithms of a fragment's width and height.
  code = (side / 2) << 2 | side / 2;
}
