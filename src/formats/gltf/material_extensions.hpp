#pragma once

#include <limits>

#include "diorama/material.hpp"

namespace diorama::gltf {

/// The values that glTF allows for a number, or for each channel of a colour.
struct Allowed {
  float least = 0.0F;
  float most = std::numeric_limits<float>::infinity();
};

/// Lists the material extensions and their members, for reading and for writing alike. `io` gets
/// `begin(extension)`, and then `(key, field, default, allowed)` or `(key, map)` for each member.
void describe_extensions(auto& io, auto& material) {
  constexpr float endless = std::numeric_limits<float>::infinity();
  constexpr Allowed fraction{0, 1};
  constexpr Allowed not_negative;

  io.begin("KHR_materials_transmission");
  io("transmissionFactor", material.transmission.strength, 0.0F, fraction);
  io("transmissionTexture", material.transmission.strength_map);

  io.begin("KHR_materials_volume");
  io("thicknessFactor", material.volume.thickness, 0.0F, not_negative);
  io("thicknessTexture", material.volume.thickness_map);
  io("attenuationDistance", material.volume.attenuation_distance, endless, Allowed{1e-30F});
  io("attenuationColor", material.volume.attenuation_color, glm::vec3(1), fraction);

  io.begin("KHR_materials_dispersion");
  io("dispersion", material.volume.dispersion, 0.0F, not_negative);

  io.begin("KHR_materials_ior");
  io("ior", material.ior, 1.5F, not_negative);

  io.begin("KHR_materials_specular");
  io("specularFactor", material.specular.strength, 1.0F, fraction);
  io("specularTexture", material.specular.strength_map);
  io("specularColorFactor", material.specular.color, glm::vec3(1), not_negative);
  io("specularColorTexture", material.specular.color_map);

  io.begin("KHR_materials_clearcoat");
  io("clearcoatFactor", material.clearcoat.strength, 0.0F, fraction);
  io("clearcoatTexture", material.clearcoat.strength_map);
  io("clearcoatRoughnessFactor", material.clearcoat.roughness, 0.0F, fraction);
  io("clearcoatRoughnessTexture", material.clearcoat.roughness_map);
  io("clearcoatNormalTexture", material.clearcoat.normal_map, material.clearcoat.normal_scale);

  io.begin("KHR_materials_sheen");
  io("sheenColorFactor", material.sheen.color, glm::vec3(0), fraction);
  io("sheenColorTexture", material.sheen.color_map);
  io("sheenRoughnessFactor", material.sheen.roughness, 0.0F, fraction);
  io("sheenRoughnessTexture", material.sheen.roughness_map);

  io.begin("KHR_materials_iridescence");
  io("iridescenceFactor", material.iridescence.strength, 0.0F, fraction);
  io("iridescenceTexture", material.iridescence.strength_map);
  io("iridescenceIor", material.iridescence.ior, 1.3F, Allowed{1});
  io("iridescenceThicknessMinimum", material.iridescence.thinnest, 100.0F, not_negative);
  io("iridescenceThicknessMaximum", material.iridescence.thickest, 400.0F, not_negative);
  io("iridescenceThicknessTexture", material.iridescence.thickness_map);

  io.begin("KHR_materials_anisotropy");
  io("anisotropyStrength", material.anisotropy.strength, 0.0F, fraction);
  io("anisotropyRotation", material.anisotropy.rotation, 0.0F, Allowed{-endless});
  io("anisotropyTexture", material.anisotropy.map);

  io.begin("KHR_materials_diffuse_transmission");
  io("diffuseTransmissionFactor", material.diffuse_transmission.strength, 0.0F, fraction);
  io("diffuseTransmissionTexture", material.diffuse_transmission.strength_map);
  io("diffuseTransmissionColorFactor", material.diffuse_transmission.color, glm::vec3(1), fraction);
  io("diffuseTransmissionColorTexture", material.diffuse_transmission.color_map);
}

}  // namespace diorama::gltf
