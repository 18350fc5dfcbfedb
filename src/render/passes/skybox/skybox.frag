#version 460

#include "render/shaders/environment.glsl"
#include "render/shaders/math.glsl"
#include "render/shaders/view.glsl"

SAMPLED(0) sampler2D panorama;

layout(location = 0) out vec4 result;

void main() {
  const vec2 ndc = gl_FragCoord.xy / vec2(view.resolution) * 2.0 - 1.0;
  const vec3 ray = environment_from_world(view.ray_from_ndc * vec3(ndc, 1.0));
  // The tiny term keeps the longitude defined at the poles.
  const vec2 uv = vec2(0.5 + atan(ray.z, ray.x + 1e-20) / (2.0 * pi), atan(length(ray.xz), ray.y) / pi);
  result = vec4(storable(textureLod(panorama, uv, 0.0).rgb * lighting.environment_intensity), 1.0);
}
