#version 460

// Mixes a level of the blur with all the wider ones, which it enlarges through a tent filter.

#include "gpu/bindings.h"

PUSH_CONSTANTS {
  vec2 texel_size;
  float own_share;
};
SAMPLED(0) sampler2D level;
SAMPLED(1) sampler2D wider;

layout(location = 0) out vec4 result;

void main() {
  result = own_share * texelFetch(level, ivec2(gl_FragCoord.xy), 0);
  [[unroll]] for (int i = 0; i < 4; ++i) {
    const vec2 uv = (gl_FragCoord.xy + vec2(i & 1, i >> 1) * 2.0 - 1.0) * texel_size;
    result += 0.25 * (1.0 - own_share) * textureLod(wider, uv, 0.0);
  }
}
