#version 460

// Tints each tile by its rate: red for 1, yellow for 2 and green for 4.

#include "gpu/bindings.h"
#include "shading/math.h"
#include "vulkan/passes/shading_rate/shading_rate.h"

PUSH_CONSTANTS { FindRates pass; };
SAMPLED(0) sampler2D light;
SAMPLED(1) usampler2D rates;

layout(location = 0) out vec4 result;

void main() {
  const vec2 texel = gl_FragCoord.xy / textureSize(light, 0) / pass.texel_size;
  const ivec2 tile = min(ivec2(texel / rate_tile_side), textureSize(rates, 0) - 1);
  const uint rate = texelFetch(rates, tile, 0).r;
  const vec4 tint = vec4(vec3(rate < 4, rate > 1, 0.0) * (0.5 / pass.exposure), 1.0);
  result = mix(texelFetch(light, ivec2(gl_FragCoord.xy), 0), tint, 0.3);
}
