// glTF's material and its extensions, as docs/shading.md derives them. What `features` lacks is
// compiled away.
#ifndef DIORAMA_BRDF_GLSL
#define DIORAMA_BRDF_GLSL

#include "vulkan/shaders/features.glsl"
#include "vulkan/shaders/thin_film.glsl"

const float default_f0 = 0.04;

// A material at one point, after its maps. Only the fields of its features are set.
struct Surface {
  vec3 position;
  vec3 normal;
  vec3 base_color;
  float metallic;
  float roughness;
  float occlusion;
  vec3 dielectric_f0;
  float dielectric_f90;
  float transmission;
  float thickness;  // In the world's units.
  vec3 absorption;
  float diffuse_transmission;
  vec3 diffuse_transmission_color;
  float coat;
  float coat_roughness;
  vec3 coat_normal;
  vec3 sheen_color;
  float sheen_roughness;
  float film;
  float film_ior;
  float film_thickness;
  float grain_alpha;  // Along `grain`; across it, alpha follows from the roughness.
  vec3 grain;
};

// How a surface answers light from one viewpoint. Every light shares it. Each albedo is over all
// directions of light, and is what the layers above leave to that lobe.
struct Response {
  vec3 to_viewer;
  float view_cosine;
  float below_coat;
  float coat_albedo;
  vec3 sheen_albedo;
  vec3 specular_albedo;
  vec3 f0;  // These two include the gain from multiple scattering.
  vec3 f90;
  vec3 diffuse_albedo;
  vec3 back_albedo;    // Of diffuse light from behind.
  vec3 transmittance;  // Of specular light from behind, before the volume absorbs any.
};

// The albedo table's entries for one view of a surface.
struct Albedos {
  vec2 base;  // Of GGX, as the factors on f0 and on f90.
  vec2 coat;
  float sheen;
};

bool has_coat(Surface surface) { return HAS(feature_coat) && surface.coat > 0.1; }

// That of a round lobe which stands for a stretched one.
float mean_roughness(Surface surface) {
  if (!HAS(feature_anisotropy)) return surface.roughness;
  return sqrt(length(vec2(square(surface.roughness), surface.grain_alpha)) * sqrt(0.5));
}

float cosine_between(vec3 normal, vec3 to_viewer) {
  return clamp(dot(normal, to_viewer), 1e-4, 1.0);
}

// Light that leaves after more than one bounce, as a factor on the first: a geometric series in
// the missing energy and the average Fresnel term (Fdez-Agüera, JCGT 8(1), 2019).
vec3 multiple_scattering_gain(vec3 f0, vec3 f90, vec2 albedo) {
  return 1.0 / (1.0 - mix(f0, f90, 1.0 / 21.0) * (1.0 - albedo.x - albedo.y));
}

// Sets the specular lobe, and returns the share of light that enters the dielectric.
float add_specular(inout Response response, Surface surface, vec2 albedo) {
  mat2x3 dielectric = mat2x3(surface.dielectric_f0, vec3(surface.dielectric_f90));
  mat2x3 metal = mat2x3(surface.base_color, vec3(1.0));
  if (HAS(feature_film)) {
    const vec3 film =
        thin_film_reflectance(surface.film_ior, surface.film_thickness,
                              mix(dielectric[0], metal[0], surface.metallic), response.view_cosine);
    dielectric += (mat2x3(film, film) - dielectric) * surface.film;
    metal += (mat2x3(film, film) - metal) * surface.film;
  }
  const vec3 dielectric_gain = multiple_scattering_gain(dielectric[0], dielectric[1], albedo);
  const vec3 metal_gain = multiple_scattering_gain(metal[0], metal[1], albedo);
  response.f0 = mix(dielectric_gain * dielectric[0], metal_gain * metal[0], surface.metallic);
  response.f90 = mix(dielectric_gain * dielectric[1], metal_gain * metal[1], surface.metallic);
  return (1.0 - surface.metallic) * (1.0 - max_of(dielectric_gain * (dielectric * albedo)));
}

Response make_response(Surface surface, vec3 to_viewer, Albedos albedos) {
  Response response;
  response.to_viewer = to_viewer;
  response.view_cosine = cosine_between(surface.normal, to_viewer);
  response.below_coat = 1.0;
  if (HAS(feature_coat)) {
    response.coat_albedo = surface.coat * (default_f0 * albedos.coat.x + albedos.coat.y);
    response.below_coat -= response.coat_albedo;
  }
  float remaining = response.below_coat;
  if (HAS(feature_sheen)) {
    response.sheen_albedo = surface.sheen_color * (albedos.sheen * remaining);
    remaining -= max_of(response.sheen_albedo);
  }

  const float entering = add_specular(response, surface, albedos.base);
  response.f0 *= remaining;
  response.f90 *= remaining;
  response.specular_albedo = response.f0 * albedos.base.x + response.f90 * albedos.base.y;
  remaining *= entering;
  if (HAS(feature_transmission)) {
    response.transmittance = surface.base_color * (surface.transmission * remaining);
    remaining *= 1.0 - surface.transmission;
  }
  if (HAS(feature_diffuse_transmission)) {
    response.back_albedo =
        surface.diffuse_transmission_color * (surface.diffuse_transmission * remaining);
    if (HAS(feature_volume)) response.back_albedo *= exp(-surface.absorption * surface.thickness);
    remaining *= 1.0 - surface.diffuse_transmission;
  }
  response.diffuse_albedo = surface.base_color * remaining;
  return response;
}

// What passes straight through, by Beer's law.
vec3 seen_through(Surface surface, Response response) {
  if (!HAS(feature_volume)) return response.transmittance;
  return response.transmittance * exp(-surface.absorption * surface.thickness);
}

float base_lobe(Surface surface, Response response, vec3 to_light, vec3 halfway) {
  const float alpha = alpha_of(surface.roughness);
  const float light_cosine = saturate(dot(surface.normal, to_light));
  if (!HAS(feature_anisotropy)) {
    return ggx_lobe(alpha, response.view_cosine, light_cosine,
                    saturate(dot(surface.normal, halfway)));
  }
  const mat3 frame = mat3(surface.grain, cross(surface.normal, surface.grain), surface.normal);
  return anisotropic_ggx_lobe(vec2(max(surface.grain_alpha, alpha), alpha),
                              vec3((response.to_viewer * frame).xy, response.view_cosine),
                              vec3((to_light * frame).xy, light_cosine), halfway * frame);
}

float coat_lobe(Surface surface, vec3 to_viewer, vec3 to_light, vec3 halfway) {
  const vec3 normal = surface.coat_normal;
  return ggx_lobe(alpha_of(surface.coat_roughness), cosine_between(normal, to_viewer),
                  saturate(dot(normal, to_light)), saturate(dot(normal, halfway)));
}

vec3 scatter_from_behind(Surface surface, Response response, vec3 to_light) {
  vec3 scattered = vec3(0.0);
  if (HAS(feature_diffuse_transmission)) scattered = response.back_albedo / pi;
  if (HAS(feature_transmission)) {
    // A thin wall transmits as its mirror image would reflect.
    const vec3 mirrored = reflect(to_light, surface.normal);
    scattered += seen_through(surface, response) *
                 base_lobe(surface, response, mirrored, unit(mirrored + response.to_viewer));
  }
  return scattered * saturate(-dot(surface.normal, to_light));
}

// The radiance that reaches the viewer for each unit of irradiance from `to_light`.
vec3 scatter_light(Surface surface, Response response, vec3 to_light) {
  const float light_cosine = saturate(dot(surface.normal, to_light));
  const vec3 halfway = unit(to_light + response.to_viewer);
  const float grazing = schlick_weight(saturate(dot(halfway, to_light)));
  vec3 scattered =
      response.diffuse_albedo / pi +
      mix(response.f0, response.f90, grazing) * base_lobe(surface, response, to_light, halfway);
  if (HAS(feature_sheen)) {
    scattered += surface.sheen_color * response.below_coat *
                 sheen_lobe(surface.sheen_roughness, response.view_cosine, light_cosine,
                            saturate(dot(surface.normal, halfway)));
  }
  scattered *= light_cosine;
  if (HAS(feature_coat)) {
    scattered += surface.coat * mix(default_f0, 1.0, grazing) *
                 saturate(dot(surface.coat_normal, to_light)) *
                 coat_lobe(surface, response.to_viewer, to_light, halfway);
  }
  if (HAS(feature_transmission | feature_diffuse_transmission)) {
    scattered += scatter_from_behind(surface, response, to_light);
  }
  return scattered;
}

#endif
