#version 460

// Halves an image. Four bilinear taps make the weights 1, 3, 3, 1 along each axis, and repeating
// that tends to a Gaussian.

#include "gpu/bindings.h"

PUSH_CONSTANTS { vec2 texel_size; };  // Of the result.
SAMPLED(0) sampler2D source;

layout(location = 0) out vec4 result;

void main() {
  result = vec4(0.0);
  [[unroll]] for (int i = 0; i < 4; ++i) {
    const vec2 offset = (vec2(i & 1, i >> 1) - 0.5) * 0.75;
    result += 0.25 * textureLod(source, (gl_FragCoord.xy + offset) * texel_size, 0.0);
  }
}
