#version 460

// Chooses a tile's rate by the contrast that the last frame showed in it.

#include "gpu/bindings.h"
#include "shading/math.h"
#include "vulkan/passes/shading_rate/shading_rate.h"

PUSH_CONSTANTS { FindRates pass; };
SAMPLED(0) sampler2D earlier_light;

layout(location = 0) out uint rate;

// The root mean square of the steps between neighbours, up to which rates of 2 and of 4 will do.
const vec2 most_contrast = vec2(0.03, 0.004);

// Roughly as it is displayed.
float shade_at(vec2 texel) {
  const float light =
      pass.exposure * mean_of(textureLod(earlier_light, texel * pass.texel_size, 0.0).rgb);
  return sqrt(light / (1.0 + light));
}

void main() {
  const uint side = rate_tile_side / 2;
  float sum = 0.0;
  for (uint i = 0; i < side * side; ++i) {
    const vec2 texel =
        floor(gl_FragCoord.xy) * rate_tile_side + 2 * uvec2(i % side, i / side) + 0.5;
    const float own = shade_at(texel);
    // An even slope needs no more rays, but blotches of noise do.
    const float bend = shade_at(texel + 4.0) + shade_at(texel - 4.0) - 2.0 * own;
    sum += square(shade_at(texel + vec2(2.0, 0.0)) - own) +
           square(shade_at(texel + vec2(0.0, 2.0)) - own) + square(bend);
  }
  const float contrast = sqrt(sum / (2 * side * side));
  rate = contrast < most_contrast.y ? 4 : (contrast < most_contrast.x ? 2 : 1);
}
