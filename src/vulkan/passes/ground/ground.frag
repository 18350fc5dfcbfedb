#version 460

// Darkens the background by the share of light that the scene keeps from a level plane.

#include "vulkan/lighting/fog.glsl"
#include "vulkan/lighting/shadows.glsl"
#include "vulkan/lighting/signals.glsl"
#include "vulkan/passes/ground/ground.h"

layout(constant_id = 2) const bool has_occlusion = false;
PUSH_CONSTANTS { DrawGround pass; };

layout(location = 0) out vec4 result;

void main() {
  const vec3 up = vec3(0.0, 1.0, 0.0);
  const float distance = distance_to_level(gl_FragCoord.xy, pass.height);
  result = vec4(0.0);
  if (distance == endless) return;
  const vec3 position = point_at(gl_FragCoord.xy, distance);

  const vec4 ambient = pi * irradiance_on(up);
  vec3 arriving = ambient.rgb;
  float confidence;
  const RaySignals signals =
      HAS_EFFECT(effect_rays) ? read_signals(position, up, distance, confidence) : all_open;
  vec3 blocked = ambient.rgb * (1.0 - signals.matte.a);
  if (has_occlusion) {
    const Occlusion occlusion = occlusion_at(gl_FragCoord.xy, distance, confidence);
    blocked = unblocked(ambient, occlusion.blocked.w, occlusion.shadow);
  }
  for (uint i = 0; i < pass.light_count; ++i) {
    const LightData light = pass.lights.at[i];
    vec3 to_light;
    const vec3 irradiance = incident_light(light, position, to_light) * saturate(to_light.y);
    arriving += irradiance;
    blocked += irradiance * (1.0 - (HAS_EFFECT(effect_rays)
                                        ? signals.unshadowed
                                        : vec3(unshadowed(pass.shadow_maps, light, position, up))));
  }
  result.a = saturate(dot(blocked, vec3(1.0)) / max(dot(arriving, vec3(1.0)), 1e-30));
  if (HAS_EFFECT(effect_fog)) result.a *= fog_at(gl_FragCoord.xy, distance).a;
}
