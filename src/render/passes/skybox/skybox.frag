#version 460

#include "render/shaders/environment.glsl"
#include "render/shaders/math.glsl"
#include "render/shaders/view.glsl"

SAMPLED(0) sampler2D panorama;

layout(location = 0) out vec4 result;

void main() {
  const vec3 ray = environment_from_world(ray_through(gl_FragCoord.xy));
  // The tiny term keeps the longitude defined at the poles.
  const vec2 uv =
      vec2(0.5 + atan(ray.z, ray.x + 1e-20) / (2.0 * pi), atan(length(ray.xz), ray.y) / pi);
  result = vec4(storable(textureLod(panorama, uv, 0.0).rgb * lighting.environment_intensity), 1.0);
}
