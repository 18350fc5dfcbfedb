// The light that a surface scatters from the environment, less what is kept from it. A light's
// alpha is the brightness that the environment's bright sources contribute to it.
#ifndef DIORAMA_AMBIENT_GLSL
#define DIORAMA_AMBIENT_GLSL

#include "vulkan/lighting/lighting.glsl"
#include "vulkan/lighting/occlusion.glsl"
#include "vulkan/shaders/view.glsl"

SAMPLED(reflection_slot) samplerCube reflection_map;
SAMPLED(irradiance_slot) samplerCube irradiance_map;
SAMPLED(occlusion_slot) usampler2D occlusion_image;

// At a distance along the view. Two texels of tolerance accept a surface that slopes by 63°, and
// 3e-4 is 2.5 times the step of the 13-bit mantissa in which distances are stored.
Occlusion occlusion_at(vec2 pixel, float distance, out float confidence) {
  const vec2 size = lighting.occlusion_size;
  const float texel = pixel_width(distance) * (view.resolution.y / size.y);
  return read_occlusion(occlusion_image, size, pixel / view.resolution, distance,
                        2.0 * texel + 3e-4 * abs(distance), confidence);
}

// The level solves roughness = t * (1 + t) / 2, the spacing of lighting_data.h.
vec4 blurred_environment(vec3 direction, float roughness) {
  const float level = (sqrt(1.0 + 8.0 * roughness) - 1.0) * 0.5 * (reflection_levels - 1);
  return textureLod(reflection_map, environment_from_world(direction), level) *
         lighting.environment_intensity;
}

vec4 irradiance_on(vec3 normal) {
  return textureLod(irradiance_map, environment_from_world(normal), 0.0) *
         lighting.environment_intensity;
}

// The rougher the surface, the further its lobe leans from the mirror direction to the normal
// (Lagarde and de Rousiers, "Moving Frostbite to Physically Based Rendering").
vec3 lobe_axis(vec3 normal, vec3 to_viewer, float roughness) {
  const float alpha = square(roughness);
  return mix(normal, reflect(-to_viewer, normal), (1.0 - alpha) * (sqrt(1.0 - alpha) + alpha));
}

vec4 reflection_in(vec3 normal, vec3 to_viewer, float roughness) {
  return blurred_environment(lobe_axis(normal, to_viewer, roughness), roughness);
}

// A stretched lobe is a row of round ones, at the quantiles of GGX's slopes along the grain.
vec4 stretched_reflection(Surface surface, vec3 to_viewer) {
  const int count = 16;  // Each is blurred by at least its own share of the spread, so they join.
  const float alpha = square(surface.roughness);
  const float spread = sqrt(max(square(surface.grain_alpha) - square(alpha), 0.0));
  const float roughness = sqrt(max(alpha, spread / count));
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int i = 0; i < count; ++i) {
    const float quantile = (2.0 * i + 1.0) / count - 1.0;
    const float slope = spread * quantile * inversesqrt(1.0 - square(quantile));
    const vec3 facet = unit(surface.normal + slope * surface.grain);
    const float rise = dot(reflect(-to_viewer, facet), surface.normal);
    const float weight = max(dot(facet, to_viewer) * saturate(rise / max(spread, 0.01)), 1e-4);
    sum += weight * reflection_in(facet, to_viewer, roughness);
    total += weight;
  }
  return sum / total;
}

// What is left of `light` when `open` of its directions and `lit` of the sources' are clear.
vec3 unblocked(vec4 light, float open, float lit) {
  const vec3 of_sources = min(light.a * lighting.source_tint, light.rgb);
  return (light.rgb - of_sources) * open + of_sources * lit;
}

// The share of a specular lobe that is clear, taking the open directions to be a cone. A cone holds
// the square of its half-angle's sine of a cosine lobe, which gives the cosine of its edge.
float specular_visibility(vec3 axis, float roughness, vec3 bent_normal, float open) {
  const float inside = dot(unit(axis), bent_normal) - sqrt(1.0 - open);
  // The cone is only a guess at their shape, so its edge is soft. The last term makes a fully open
  // one clear down to the horizon. The width of 1 / 2.5 and the fourth power are empirical.
  const float sharp = saturate(2.5 * inside + 0.5 + 0.5 * square(square(open)));
  return mix(sharp, open, roughness);
}

// What each lobe of a surface gathers.
struct Gathered {
  vec3 diffuse;
  vec3 specular;
  vec3 sheen;
  vec3 coat;
  vec3 back;
};

vec4 base_reflection(Surface surface, vec3 to_viewer) {
  if (HAS(feature_anisotropy)) return stretched_reflection(surface, to_viewer);
  return reflection_in(surface.normal, to_viewer, surface.roughness);
}

// Fibres scatter back and sideways, from close to the horizon.
vec4 sheen_light(Surface surface, vec3 to_viewer) {
  return irradiance_on(surface.normal + to_viewer);
}

vec3 back_light(Surface surface) {
  if (!HAS(feature_diffuse_transmission)) return vec3(0.0);
  return irradiance_on(-surface.normal).rgb * surface.occlusion;
}

Gathered gather_freely(Surface surface, vec3 to_viewer) {
  Gathered gathered;
  gathered.diffuse = irradiance_on(surface.normal).rgb * surface.occlusion;
  gathered.specular = base_reflection(surface, to_viewer).rgb * surface.occlusion;
  if (HAS(feature_sheen)) gathered.sheen = sheen_light(surface, to_viewer).rgb * surface.occlusion;
  if (HAS(feature_coat)) {
    gathered.coat = reflection_in(surface.coat_normal, to_viewer, surface.coat_roughness).rgb *
                    surface.occlusion;
  }
  gathered.back = back_light(surface);
  return gathered;
}

// `bounced` is the light of whatever blocks the lobe.
vec3 gather_lobe(vec4 light, float clear, Occlusion occlusion, vec3 bounced) {
  return unblocked(light, clear, 1.0 - occlusion.shadow) + bounced * (1.0 - clear);
}

// What blocks a direction is taken to have the surface's own colour and light. A mirror shows
// little of that, since it faces other ways; its share of 0.4 is empirical.
Gathered gather_past(Occlusion occlusion, Surface surface, Response response) {
  const vec3 to_viewer = response.to_viewer;
  const float open = saturate(1.0 - occlusion.blocked.w);
  // The directions of a cosine lobe sum to 2/3 of its normal. The empirical 0.75 leaves a quarter
  // of that where all is blocked, so that the result does not turn to noise.
  const vec3 bent_normal = unit(surface.normal * (2.0 / 3.0) - occlusion.blocked.xyz * 0.75);
  const vec3 albedo = min(
      response.diffuse_albedo + response.specular_albedo * mix(0.4, 1.0, surface.roughness), 1.0);

  // The material's map and the picture may know of the same crevice, so they do not multiply.
  const float least = min(open, surface.occlusion);
  const vec4 facing = irradiance_on(surface.normal);
  const vec3 direct = unblocked(irradiance_on(bent_normal), least, 0.0) +
                      unblocked(facing, 0.0, min(1.0 - occlusion.shadow, surface.occlusion));
  Gathered gathered;
  // The divisor sums the bounces, each of which keeps albedo * (1 - least).
  gathered.diffuse = min(direct / max(1.0 - albedo * (1.0 - least), 1e-3), max(facing.rgb, direct));

  const vec3 bounced = albedo * gathered.diffuse;
  const vec3 axis = lobe_axis(surface.normal, to_viewer, surface.roughness);
  gathered.specular = surface.occlusion *
                      gather_lobe(base_reflection(surface, to_viewer),
                                  specular_visibility(axis, surface.roughness, bent_normal, open),
                                  occlusion, bounced);
  if (HAS(feature_sheen)) {
    gathered.sheen =
        surface.occlusion * gather_lobe(sheen_light(surface, to_viewer), open, occlusion, bounced);
  }
  if (HAS(feature_coat)) {
    const float roughness = surface.coat_roughness;
    const vec3 coat_axis = lobe_axis(surface.coat_normal, to_viewer, roughness);
    gathered.coat = surface.occlusion *
                    gather_lobe(blurred_environment(coat_axis, roughness),
                                specular_visibility(coat_axis, roughness, bent_normal, open),
                                occlusion, bounced);
  }
  gathered.back = back_light(surface);
  return gathered;
}

vec3 environment_light(Response response, Gathered gathered) {
  vec3 light =
      response.diffuse_albedo * gathered.diffuse + response.specular_albedo * gathered.specular;
  if (HAS(feature_sheen)) light += response.sheen_albedo * gathered.sheen;
  if (HAS(feature_coat)) light += response.coat_albedo * gathered.coat;
  if (HAS(feature_diffuse_transmission)) light += response.back_albedo * gathered.back;
  return light;
}

#endif
