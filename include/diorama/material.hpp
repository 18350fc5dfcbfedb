#pragma once

#include <cstdint>
#include <string>

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "diorama/id.hpp"
#include "diorama/texture.hpp"

namespace diorama {

enum class AlphaMode : uint8_t {
  opaque,  ///< Alpha is ignored.
  mask,    ///< The surface exists where alpha reaches `alpha_cutoff`.
  blend,   ///< Alpha is coverage.
};

/// glTF's metallic-roughness material, with glTF's defaults. Colours are linear, and each map
/// multiplies its factor.
struct Material {
  std::string name;

  glm::vec4 base_color{1.0F};
  float metallic = 1.0F;
  float roughness = 1.0F;
  float normal_scale = 1.0F;
  float occlusion_strength = 1.0F;
  glm::vec3 emissive{0.0F};
  float emissive_strength = 1.0F;

  AlphaMode alpha_mode = AlphaMode::opaque;
  float alpha_cutoff = 0.5F;
  bool double_sided = false;
  bool unlit = false;  ///< Shows the base colour and ignores every light.

  TextureMap base_color_map;
  TextureMap metallic_roughness_map;  ///< Roughness in green, metalness in blue.
  TextureMap normal_map;              ///< Tangent space, with +Y up the picture.
  TextureMap occlusion_map;           ///< In red.
  TextureMap emissive_map;

  Metadata metadata;

  friend bool operator==(const Material&, const Material&) = default;
};
using MaterialId = Id<Material>;

/// Calls `visit` with each `TextureMap` of a const or mutable material, used or not.
template <class MaterialType, class Visit>
void for_each_map(MaterialType& material, const Visit& visit) {
  visit(material.base_color_map);
  visit(material.metallic_roughness_map);
  visit(material.normal_map);
  visit(material.occlusion_map);
  visit(material.emissive_map);
}

}  // namespace diorama
