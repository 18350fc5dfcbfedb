// glTF's material and its extensions, as docs/shading.md derives them. Define first: HAS(features),
// which is a constant on a GPU, and uniform over a batch of one material on a CPU.
#ifndef DIORAMA_SHADING_BRDF_H
#define DIORAMA_SHADING_BRDF_H

#include "shading/material_data.h"
#include "shading/thin_film.h"

CONSTANT float default_f0 = 0.04F;

// A material at one point, after its maps. Only the fields of its features are set.
struct Surface {
  Vec3 position;
  Vec3 normal;
  Vec3 base_color;
  Float metallic;
  Float roughness;
  Float occlusion;
  Vec3 dielectric_f0;
  Float dielectric_f90;
  Float transmission;
  Float thickness;  // In the world's units.
  Vec3 absorption;
  Float diffuse_transmission;
  Vec3 diffuse_transmission_color;
  Float coat;
  Float coat_roughness;
  Vec3 coat_normal;
  Vec3 sheen_color;
  Float sheen_roughness;
  Float film;
  Float film_ior;
  Float film_thickness;
  Float grain_alpha;  // Along `grain`; across it, alpha follows from the roughness.
  Vec3 grain;
};

// How a surface answers light from one viewpoint. Every light shares it. Each albedo is over all
// directions of light, and is what the layers above leave to that lobe.
struct Response {
  Vec3 to_viewer;
  Float view_cosine;
  Float below_coat;
  Float coat_albedo;
  Vec3 sheen_albedo;
  Vec3 specular_albedo;
  Vec3 f0;  // These two include the gain from multiple scattering.
  Vec3 f90;
  Vec3 diffuse_albedo;
  Vec3 back_albedo;    // Of diffuse light from behind.
  Vec3 transmittance;  // Of specular light from behind, before the volume absorbs any.
};

// The albedo table's entries for one view of a surface.
struct Albedos {
  Vec2 base;  // Of GGX, as the factors on f0 and on f90.
  Vec2 coat;
  Float sheen;
};

Bool has_coat(Surface surface) {
  if (!HAS(feature_coat)) return Bool(false);
  return surface.coat > 0.1;
}

// That of a round lobe which stands for a stretched one.
Float mean_roughness(Surface surface) {
  if (!HAS(feature_anisotropy)) return surface.roughness;
  return sqrt(length(Vec2(square(surface.roughness), surface.grain_alpha)) * 0.70710678);
}

// The normal and the roughness of the smoothest lobe, which rays follow. The faint, broad gloss of
// a plastic is not worth rays of its own, and counts as matte.
Vec4 lobe_for_rays(Surface surface) {
  Vec4 lobe = Vec4(surface.normal, mean_roughness(surface));
  if (HAS(feature_coat))
    lobe = select(has_coat(surface), Vec4(surface.coat_normal, surface.coat_roughness), lobe);
  const Float reflectance = max(surface.metallic, max_of(surface.dielectric_f0));
  return Vec4(Vec3(lobe), select(lobe.w > 0.45 && reflectance < 0.1, 1.0, lobe.w));
}

Float cosine_between(Vec3 normal, Vec3 to_viewer) {
  return clamp(dot(normal, to_viewer), 1e-4, 1.0);
}

// Light that leaves after more than one bounce, as a factor on the first: a geometric series in
// the missing energy and the average Fresnel term (Fdez-Agüera, JCGT 8(1), 2019).
Vec3 multiple_scattering_gain(Vec3 f0, Vec3 f90, Vec2 albedo) {
  return 1.0 / (1.0 - mix(f0, f90, 1.0 / 21.0) * (1.0 - albedo.x - albedo.y));
}

// Sets the specular lobe, and returns the share of light that enters the dielectric.
Float add_specular(INOUT(Response) response, Surface surface, Vec2 albedo) {
  Vec3 dielectric_f0 = surface.dielectric_f0;
  Vec3 dielectric_f90 = Vec3(surface.dielectric_f90);
  Vec3 metal_f0 = surface.base_color;
  Vec3 metal_f90 = Vec3(1.0);
  if (HAS(feature_film)) {
    const Vec3 film =
        thin_film_reflectance(surface.film_ior, surface.film_thickness,
                              mix(dielectric_f0, metal_f0, surface.metallic), response.view_cosine);
    dielectric_f0 = mix(dielectric_f0, film, surface.film);
    dielectric_f90 = mix(dielectric_f90, film, surface.film);
    metal_f0 = mix(metal_f0, film, surface.film);
    metal_f90 = mix(metal_f90, film, surface.film);
  }
  const Vec3 dielectric_gain = multiple_scattering_gain(dielectric_f0, dielectric_f90, albedo);
  const Vec3 metal_gain = multiple_scattering_gain(metal_f0, metal_f90, albedo);
  response.f0 = mix(dielectric_gain * dielectric_f0, metal_gain * metal_f0, surface.metallic);
  response.f90 = mix(dielectric_gain * dielectric_f90, metal_gain * metal_f90, surface.metallic);
  const Vec3 reflected = dielectric_gain * (dielectric_f0 * albedo.x + dielectric_f90 * albedo.y);
  return (1.0 - surface.metallic) * (1.0 - max_of(reflected));
}

Response make_response(Surface surface, Vec3 to_viewer, Albedos albedos) {
  Response response;
  response.to_viewer = to_viewer;
  response.view_cosine = cosine_between(surface.normal, to_viewer);
  response.below_coat = 1.0;
  if (HAS(feature_coat)) {
    response.coat_albedo = surface.coat * (default_f0 * albedos.coat.x + albedos.coat.y);
    response.below_coat -= response.coat_albedo;
  }
  Float remaining = response.below_coat;
  if (HAS(feature_sheen)) {
    response.sheen_albedo = surface.sheen_color * (albedos.sheen * remaining);
    remaining -= max_of(response.sheen_albedo);
  }

  const Float entering = add_specular(response, surface, albedos.base);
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
Vec3 seen_through(Surface surface, Response response) {
  if (!HAS(feature_volume)) return response.transmittance;
  return response.transmittance * exp(-surface.absorption * surface.thickness);
}

// A rasteriser sees only the near side of a volume. This adds the far one, as if it were parallel:
// light bounces between the two, so clear glass reflects 2R / (1 + R).
Response with_far_side(Surface surface, Response response) {
  if (!HAS(feature_volume) || !HAS(feature_transmission)) return response;
  response.transmittance *= 1.0 / (1.0 + max_of(response.specular_albedo));
  const Vec3 gain =
      1.0 + response.transmittance * exp(surface.absorption * (-2.0 * surface.thickness));
  response.f0 *= gain;
  response.f90 *= gain;
  response.specular_albedo *= gain;
  return response;
}

Float base_lobe(Surface surface, Response response, Vec3 to_light, Vec3 halfway) {
  const Float alpha = alpha_of(surface.roughness);
  const Float light_cosine = saturate(dot(surface.normal, to_light));
  if (!HAS(feature_anisotropy)) {
    return ggx_lobe(alpha, response.view_cosine, light_cosine,
                    saturate(dot(surface.normal, halfway)));
  }
  const Mat3 frame = Mat3(surface.grain, cross(surface.normal, surface.grain), surface.normal);
  return anisotropic_ggx_lobe(Vec2(max(surface.grain_alpha, alpha), alpha),
                              Vec3(Vec2(response.to_viewer * frame), response.view_cosine),
                              Vec3(Vec2(to_light * frame), light_cosine), halfway * frame);
}

Float coat_lobe(Surface surface, Vec3 to_viewer, Vec3 to_light, Vec3 halfway) {
  const Vec3 normal = surface.coat_normal;
  return ggx_lobe(alpha_of(surface.coat_roughness), cosine_between(normal, to_viewer),
                  saturate(dot(normal, to_light)), saturate(dot(normal, halfway)));
}

Vec3 scatter_from_behind(Surface surface, Response response, Vec3 to_light) {
  Vec3 scattered = Vec3(0.0);
  if (HAS(feature_diffuse_transmission)) scattered = response.back_albedo * (1.0 / pi);
  if (HAS(feature_transmission)) {
    // A thin wall transmits as its mirror image would reflect.
    const Vec3 mirrored = reflect(to_light, surface.normal);
    scattered += seen_through(surface, response) *
                 base_lobe(surface, response, mirrored, unit(mirrored + response.to_viewer));
  }
  return scattered * saturate(-dot(surface.normal, to_light));
}

// The radiance that reaches the viewer for each unit of irradiance from `to_light`.
Vec3 scatter_light(Surface surface, Response response, Vec3 to_light) {
  const Float light_cosine = saturate(dot(surface.normal, to_light));
  const Vec3 halfway = unit(to_light + response.to_viewer);
  const Float grazing = schlick_weight(saturate(dot(halfway, to_light)));
  Vec3 scattered =
      response.diffuse_albedo * (1.0 / pi) +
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
