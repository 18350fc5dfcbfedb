#version 460

#include "gpu/bindings.h"
#include "shading/tone_curves.h"

// The target will encode it again.
layout(constant_id = 0) const bool must_decode = false;

SAMPLED(0) sampler2D source;

layout(location = 0) out vec4 result;

void main() {
  result = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
  if (must_decode) result.rgb = decode_srgb(result.rgb);
}
