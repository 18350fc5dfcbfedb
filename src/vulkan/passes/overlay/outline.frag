#version 460

// Colours the pixels that lie just outside of what was drawn into a depth image.

#include "gpu/bindings.h"
#include "vulkan/passes/overlay/overlay.h"

PUSH_CONSTANTS { DrawOutline outline; };
SAMPLED(0) sampler2D depths;

layout(location = 0) out vec4 result;

float covered(vec2 offset) {
  const vec4 four = textureGather(depths, (gl_FragCoord.xy + offset) / textureSize(depths, 0));
  return dot(vec4(greaterThan(four, vec4(0.0))), vec4(1.0));
}

void main() {
  result = vec4(0.0);
  if (texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r > 0.0) return;
  const float reach = outline.width - 0.5;
  const float around = covered(vec2(reach, 0.5)) + covered(vec2(-reach, -0.5)) +
                       covered(vec2(-0.5, reach)) + covered(vec2(0.5, -reach));
  result = outline.color * min(around / 2.0, 1.0);
}
