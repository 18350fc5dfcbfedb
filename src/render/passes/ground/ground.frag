#version 460

// Darkens the background by the share of light that shadows keep from a level plane.

#include "render/passes/ground/ground.h"
#include "render/passes/shadows/shadows.glsl"
#include "render/shaders/lighting.glsl"
#include "render/shaders/view.glsl"

PUSH_CONSTANTS { DrawGround pass; };

layout(location = 0) out vec4 result;

void main() {
  const vec3 up = vec3(0.0, 1.0, 0.0);
  const vec3 ray = ray_through(gl_FragCoord.xy);
  const vec3 start = pass.start_from_pixel * vec3(gl_FragCoord.xy, 1.0);
  result = vec4(0.0);
  if (ray.y >= 0.0 || start.y < pass.height) return;
  const vec3 position = start + ray * ((pass.height - start.y) / ray.y);

  vec3 arriving = pi * lighting.environment_intensity * irradiance_on(up);
  vec3 blocked = vec3(0.0);
  for (uint i = 0; i < pass.light_count; ++i) {
    const LightData light = pass.lights.at[i];
    vec3 to_light;
    const vec3 irradiance = incident_light(light, position, to_light) * saturate(to_light.y);
    arriving += irradiance;
    blocked += irradiance * (1.0 - unshadowed(pass.shadow_maps, light, position, up));
  }
  result.a = saturate(dot(blocked, vec3(1.0)) / max(dot(arriving, vec3(1.0)), 1e-30));
}
