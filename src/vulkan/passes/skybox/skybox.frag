#version 460

#include "vulkan/lighting/panorama.glsl"
#include "vulkan/shaders/view.glsl"

layout(location = 0) out vec4 result;

void main() {
  result = vec4(storable(panorama_light(panorama_place(ray_through(gl_FragCoord.xy)))), 1.0);
}
