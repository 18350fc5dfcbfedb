#version 460

// Darkens the background by the share of light that the scene keeps from a level plane.

#include "vulkan/lighting/fog.glsl"
#include "vulkan/lighting/shadows.glsl"
#include "vulkan/lighting/signals.glsl"
#include "vulkan/passes/ground/ground.h"

layout(constant_id = 2) const bool has_occlusion = false;
PUSH_CONSTANTS { DrawGround pass; };

layout(location = 0) out vec4 result;

#include "shading/ground.h"

void main() {
  const vec3 up = vec3(0.0, 1.0, 0.0);
  const float distance = distance_to_level(gl_FragCoord.xy, pass.height);
  result = vec4(0.0);
  if (distance == endless) return;
  const vec3 position = point_at(gl_FragCoord.xy, distance);

  float confidence;
  const RaySignals signals =
      HAS_EFFECT(effect_rays) ? read_signals(position, up, distance, confidence) : all_open;
  const float by_rays = 1.0 - signals.matte.a;
  GroundLight ground =
      light_ground(has_occlusion ? occlusion_at(gl_FragCoord.xy, distance, confidence)
                                 : Occlusion(vec4(by_rays), by_rays, 0.0, vec3(0.0)));
  for (uint i = 0; i < pass.light_count; ++i) {
    const LightData light = pass.lights.at[i];
    const vec3 lit = HAS_EFFECT(effect_rays)
                         ? signals.unshadowed
                         : vec3(unshadowed(pass.shadow_maps, light, position, up));
    add_lamp_on_ground(ground, light, position, lit);
  }
  result.a = shade_on(ground);
  if (HAS_EFFECT(effect_fog)) result.a *= fog_at(gl_FragCoord.xy, distance).a;
}
