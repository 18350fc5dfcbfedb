#include "plan/scene/material_format.hpp"

#include <cmath>

#include <glm/common.hpp>
#include <glm/exponential.hpp>

namespace diorama::render {
namespace {

/// An index of 0 stands for infinity.
float index_of_refraction(const Material& material) {
  return material.ior == 0 ? 1e6F : std::max(material.ior, 1.0F);
}

/// The later factors cannot be combined with this workflow.
MaterialData with_specular_glossiness(MaterialData data, const Material::SpecularGlossiness& old) {
  data.metallic = 0;
  data.roughness = 1 - old.glossiness;
  data.dielectric_f0 = old.specular;
  data.specular = 1;
  return data;
}

}  // namespace

MaterialData pack_factors(const Material& material) {
  const float ior = index_of_refraction(material);
  const Material::Volume& volume = material.volume;
  const float angle = material.anisotropy.rotation;
  const MaterialData data{
      .base_color = material.base_color,
      .emissive = material.emissive * material.emissive_strength,
      .metallic = material.metallic,
      .roughness = material.roughness,
      .normal_scale = material.normal_scale,
      .occlusion_strength = material.occlusion_strength,
      .alpha_cutoff = material.alpha_cutoff,
      .dielectric_f0 = material.specular.color * std::pow((ior - 1) / (ior + 1), 2.0F),
      .specular = material.specular.strength,
      .ior = ior,
      .transmission = material.transmission.strength,
      .thickness = volume.thickness,
      .dispersion = (ior - 1) * volume.dispersion / 40,
      .absorption = -glm::log(glm::clamp(volume.attenuation_color, 1e-6F, 1.0F)) /
                    std::max(volume.attenuation_distance, 1e-30F),
      .diffuse_transmission = material.diffuse_transmission.strength,
      .diffuse_transmission_color = material.diffuse_transmission.color,
      .coat = material.clearcoat.strength,
      .coat_roughness = material.clearcoat.roughness,
      .coat_normal_scale = material.clearcoat.normal_scale,
      .anisotropy = glm::vec2(std::cos(angle), std::sin(angle)) * material.anisotropy.strength,
      .sheen_color = material.sheen.color,
      .sheen_roughness = material.sheen.roughness,
      .film = material.iridescence.strength,
      .film_ior = material.iridescence.ior,
      .film_thickness = {material.iridescence.thinnest, material.iridescence.thickest}};
  return material.specular_glossiness.enabled
             ? with_specular_glossiness(data, material.specular_glossiness)
             : data;
}

MapData pack_map(const TextureMap& map, uint32_t entry) {
  const UvTransform& transform = map.transform;
  const float cosine = std::cos(transform.rotation);
  const float sine = std::sin(transform.rotation);
  // V points down the picture, so a turn that looks anticlockwise has these signs.
  return {.entry = entry,
          .uv_set = map.uv_set,
          .u_from_uv = {cosine * transform.scale.x, sine * transform.scale.y, transform.offset.x},
          .v_from_uv = {-sine * transform.scale.x, cosine * transform.scale.y, transform.offset.y}};
}

uint32_t features_of(const Material& material) {
  const auto flag = [](bool condition, uint32_t feature) { return condition ? feature : 0; };
  uint32_t features = flag(material.alpha_mode == AlphaMode::mask, feature_masked) |
                      flag(material.alpha_mode == AlphaMode::blend, feature_blended) |
                      flag(!material.casts_shadows, feature_casts_no_shadow) |
                      flag(!material.receives_shadows, feature_receives_no_shadow);
  if (material.unlit) return features | feature_unlit;
  features |=
      flag(material.emissive * material.emissive_strength != glm::vec3(0), feature_emissive);
  if (material.specular_glossiness.enabled) return features | feature_specular_glossiness;

  const bool transmits = material.transmission.strength > 0;
  const bool scatters = material.diffuse_transmission.strength > 0;
  const bool has_volume = (transmits || scatters) && material.volume.thickness > 0;
  return features |
         flag(material.specular != Material::Specular{} || material.ior != Material{}.ior,
              feature_specular) |
         flag(material.clearcoat.strength > 0, feature_coat) |
         flag(material.sheen.color != glm::vec3(0), feature_sheen) |
         flag(material.iridescence.strength > 0, feature_film) |
         flag(material.anisotropy.strength > 0, feature_anisotropy) |
         flag(scatters, feature_diffuse_transmission) | flag(transmits, feature_transmission) |
         flag(has_volume, feature_volume) |
         flag(transmits && has_volume && material.volume.dispersion > 0, feature_dispersion);
}

bool reads_map(uint32_t features, uint32_t map) {
  const auto has = [=](uint32_t any) { return (features & any) != 0; };
  switch (map) {
    case base_color_map: return true;
    case metallic_roughness_map: return !has(feature_unlit | feature_specular_glossiness);
    case emissive_map: return has(feature_emissive);
    case specular_map:
    case specular_color_map: return has(feature_specular);
    case transmission_map: return has(feature_transmission);
    case thickness_map: return has(feature_volume);
    case diffuse_transmission_map:
    case diffuse_transmission_color_map: return has(feature_diffuse_transmission);
    case coat_map:
    case coat_roughness_map:
    case coat_normal_map: return has(feature_coat);
    case sheen_color_map:
    case sheen_roughness_map: return has(feature_sheen);
    case film_map:
    case film_thickness_map: return has(feature_film);
    case anisotropy_map: return has(feature_anisotropy);
    case specular_glossiness_map: return has(feature_specular_glossiness);
    default: return !has(feature_unlit);
  }
}

}  // namespace diorama::render
