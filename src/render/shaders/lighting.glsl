// The light that a surface reflects, from the environment and from punctual lights.
#ifndef DIORAMA_LIGHTING_GLSL
#define DIORAMA_LIGHTING_GLSL

#include "render/scene/scene_data.h"
#include "render/shaders/brdf.glsl"
#include "render/shaders/environment.glsl"

SAMPLED(reflection_slot) samplerCube reflection_map;
SAMPLED(irradiance_slot) samplerCube irradiance_map;
SAMPLED(albedo_table_slot) sampler2D albedo_table;

Response respond(Surface surface, vec3 to_viewer) {
  const float cosine = clamp(dot(surface.normal, to_viewer), 1e-4, 1.0);
  const vec2 texel = vec2(sqrt(cosine), surface.roughness) * (albedo_table_size - 1) + 0.5;
  const vec2 albedo = textureLod(albedo_table, texel / albedo_table_size, 0.0).rg;
  return make_response(surface, to_viewer, cosine, albedo);
}

vec3 environment_light(Surface surface, Response response) {
  // The rougher the surface, the further its lobe leans from the mirror direction to the normal
  // (Lagarde and de Rousiers, "Moving Frostbite to Physically Based Rendering").
  const float alpha = square(surface.roughness);
  const vec3 lobe = mix(surface.normal, reflect(-response.to_viewer, surface.normal),
                        (1.0 - alpha) * (sqrt(1.0 - alpha) + alpha));
  const float level = (sqrt(1.0 + 8.0 * surface.roughness) - 1.0) * 0.5 * (reflection_levels - 1);
  const vec3 reflection = textureLod(reflection_map, environment_from_world(lobe), level).rgb;
  const vec3 irradiance =
      textureLod(irradiance_map, environment_from_world(surface.normal), 0.0).rgb;
  return (response.diffuse_albedo * irradiance + response.specular_albedo * reflection) *
         (surface.occlusion * lighting.environment_intensity);
}

// Range and cone fall off as KHR_lights_punctual recommends.
vec3 punctual_light(Surface surface, Response response, LightData light) {
  const vec3 offset = light.position.xyz - light.position.w * surface.position;
  const float distance_squared = max(dot(offset, offset), 1e-20);
  const vec3 to_light = offset * inversesqrt(distance_squared);
  const float in_range = saturate(1.0 - square(distance_squared * light.inverse_range_squared));
  const float in_cone = square(saturate(light.cone_offset - dot(light.axis, to_light)));
  return light.intensity * (in_range * in_cone / distance_squared) *
         reflect_light(surface, response, to_light);
}

#endif
