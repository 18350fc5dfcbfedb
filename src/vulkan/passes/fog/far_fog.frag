#version 460

// Lays all of the fog over the background.

#include "vulkan/lighting/fog.glsl"

layout(location = 0) out vec4 result;

void main() {
  const vec4 fog = fog_at(gl_FragCoord.xy, endless);
  result = vec4(fog.rgb, 1.0 - fog.a);
}
