// How a surface answers light, and what punctual lights send it.
#ifndef DIORAMA_LIGHTING_GLSL
#define DIORAMA_LIGHTING_GLSL

#include "shading/scene_data.h"
#include "vulkan/lighting/environment.glsl"
#include "vulkan/shaders/brdf.glsl"

SAMPLED(albedo_table_slot) sampler2D albedo_table;

vec3 look_up_albedo(vec3 normal, vec3 to_viewer, float roughness) {
  const vec2 place = vec2(sqrt(cosine_between(normal, to_viewer)), roughness);
  return textureLod(albedo_table, (place * (albedo_table_size - 1) + 0.5) / albedo_table_size, 0.0)
      .rgb;
}

Response respond(Surface surface, vec3 to_viewer) {
  Albedos albedos;
  albedos.base = look_up_albedo(surface.normal, to_viewer, mean_roughness(surface)).rg;
  if (HAS(feature_coat)) {
    albedos.coat = look_up_albedo(surface.coat_normal, to_viewer, surface.coat_roughness).rg;
  }
  if (HAS(feature_sheen)) {
    albedos.sheen = look_up_albedo(surface.normal, to_viewer, surface.sheen_roughness).b;
  }
  return make_response(surface, to_viewer, albedos);
}

// The irradiance that `light` gives a surface that faces it. Range and cone fall off as
// KHR_lights_punctual recommends.
vec3 incident_light(LightData light, vec3 position, out vec3 to_light) {
  const vec3 offset = light.position.xyz - light.position.w * position;
  const float distance_squared = max(dot(offset, offset), 1e-20);
  to_light = offset * inversesqrt(distance_squared);
  const float in_range = saturate(1.0 - square(distance_squared * light.inverse_range_squared));
  const float in_cone = square(saturate(light.cone_offset - dot(light.axis, to_light)));
  return light.intensity * (in_range * in_cone / distance_squared);
}

#endif
