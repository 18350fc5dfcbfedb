// The light that a surface scatters, from the environment and from punctual lights.
#ifndef DIORAMA_LIGHTING_GLSL
#define DIORAMA_LIGHTING_GLSL

#include "render/scene/scene_data.h"
#include "render/shaders/brdf.glsl"
#include "render/shaders/environment.glsl"

SAMPLED(reflection_slot) samplerCube reflection_map;
SAMPLED(irradiance_slot) samplerCube irradiance_map;
SAMPLED(albedo_table_slot) sampler2D albedo_table;

vec3 look_up_albedo(vec3 normal, vec3 to_viewer, float roughness) {
  const vec2 place = vec2(sqrt(cosine_between(normal, to_viewer)), roughness);
  return textureLod(albedo_table, (place * (albedo_table_size - 1) + 0.5) / albedo_table_size, 0.0)
      .rgb;
}

Response respond(Surface surface, vec3 to_viewer) {
  float roughness = surface.roughness;
  if (HAS(feature_anisotropy)) {
    roughness = sqrt(length(vec2(square(roughness), surface.grain_alpha)) * sqrt(0.5));
  }
  Albedos albedos;
  albedos.base = look_up_albedo(surface.normal, to_viewer, roughness).rg;
  if (HAS(feature_coat)) {
    albedos.coat = look_up_albedo(surface.coat_normal, to_viewer, surface.coat_roughness).rg;
  }
  if (HAS(feature_sheen)) {
    albedos.sheen = look_up_albedo(surface.normal, to_viewer, surface.sheen_roughness).b;
  }
  return make_response(surface, to_viewer, albedos);
}

vec3 blurred_environment(vec3 direction, float roughness) {
  const float level = (sqrt(1.0 + 8.0 * roughness) - 1.0) * 0.5 * (reflection_levels - 1);
  return textureLod(reflection_map, environment_from_world(direction), level).rgb;
}

vec3 irradiance_on(vec3 normal) {
  return textureLod(irradiance_map, environment_from_world(normal), 0.0).rgb;
}

// The rougher the surface, the further its lobe leans from the mirror direction to the normal
// (Lagarde and de Rousiers, "Moving Frostbite to Physically Based Rendering").
vec3 reflection_in(vec3 normal, vec3 to_viewer, float roughness) {
  const float alpha = square(roughness);
  const float mirror = (1.0 - alpha) * (sqrt(1.0 - alpha) + alpha);
  return blurred_environment(mix(normal, reflect(-to_viewer, normal), mirror), roughness);
}

// A stretched lobe is a row of round ones, at the quantiles of GGX's slopes along the grain.
vec3 stretched_reflection(Surface surface, vec3 to_viewer) {
  const int count = 16;
  const float alpha = square(surface.roughness);
  const float spread = sqrt(max(square(surface.grain_alpha) - square(alpha), 0.0));
  const float roughness = sqrt(max(alpha, spread / count));
  vec4 sum = vec4(0.0);
  for (int i = 0; i < count; ++i) {
    const float quantile = (2.0 * i + 1.0) / count - 1.0;
    const float slope = spread * quantile * inversesqrt(1.0 - square(quantile));
    const vec3 facet = unit(surface.normal + slope * surface.grain);
    const float rise = dot(reflect(-to_viewer, facet), surface.normal);
    const float weight = max(dot(facet, to_viewer) * saturate(rise / max(spread, 0.01)), 1e-4);
    sum += weight * vec4(reflection_in(facet, to_viewer, roughness), 1.0);
  }
  return sum.rgb / sum.a;
}

vec3 environment_light(Surface surface, Response response) {
  const vec3 to_viewer = response.to_viewer;
  const vec3 irradiance = irradiance_on(surface.normal);
  vec3 light = response.diffuse_albedo * irradiance;
  if (HAS(feature_anisotropy)) {
    light += response.specular_albedo * stretched_reflection(surface, to_viewer);
  } else {
    light += response.specular_albedo * reflection_in(surface.normal, to_viewer, surface.roughness);
  }
  if (HAS(feature_sheen)) {
    // Fibres scatter back and sideways, from close to the horizon.
    light += response.sheen_albedo * irradiance_on(surface.normal + to_viewer);
  }
  if (HAS(feature_coat)) {
    light += response.coat_albedo *
             reflection_in(surface.coat_normal, to_viewer, surface.coat_roughness);
  }
  if (HAS(feature_diffuse_transmission))
    light += response.back_albedo * irradiance_on(-surface.normal);
  return light * (surface.occlusion * lighting.environment_intensity);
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
