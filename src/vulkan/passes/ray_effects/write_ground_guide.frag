#version 460

// The plane that catches shadows, as a matte surface.

#include "vulkan/lighting/guide.glsl"

PUSH_CONSTANTS { float ground_height; };

layout(location = 0) out uvec4 result;

void main() {
  const vec3 up = vec3(0.0, 1.0, 0.0);
  const float distance = distance_to_level(gl_FragCoord.xy, ground_height);
  result = pack_guide(Guide(distance < endless ? distance : 0.0, up, up, up, 1.0, 0.0, false));
}
