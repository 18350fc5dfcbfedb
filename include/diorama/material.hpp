#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "diorama/id.hpp"
#include "diorama/texture.hpp"

#pragma GCC visibility push(default)
namespace diorama {

enum class AlphaMode : uint8_t {
  opaque,  ///< Alpha is ignored.
  mask,    ///< The surface exists where alpha reaches `alpha_cutoff`.
  blend,   ///< Alpha is coverage.
};

/// glTF's material with its extensions, and glTF's defaults. Colours are linear, with sRGB's
/// primaries. Each map multiplies its factor; maps of colours are sRGB-encoded, and the others
/// linear.
struct Material {
  std::string name;

  glm::vec4 base_color{1.0F};       ///< Linear, from 0 to 1, with straight alpha.
  float metallic = 1.0F;            ///< From 0, a dielectric, to 1, a metal.
  float roughness = 1.0F;           ///< From 0 to 1; its square is GGX's alpha.
  float normal_scale = 1.0F;        ///< Multiplies the normal map's x and y; any value.
  float occlusion_strength = 1.0F;  ///< From 0, which ignores the map, to 1.
  glm::vec3 emissive{0.0F};         ///< Linear, from 0 to 1.
  /// Not negative. Times `emissive`, it is the luminance in cd/m².
  float emissive_strength = 1.0F;

  AlphaMode alpha_mode = AlphaMode::opaque;
  float alpha_cutoff = 0.5F;  ///< From 0 to 1.
  bool double_sided = false;
  bool unlit = false;  ///< Shows the base colour and ignores every light.

  TextureMap base_color_map;
  TextureMap metallic_roughness_map;  ///< Roughness in green, `metallic` in blue.
  TextureMap normal_map;              ///< Tangent space, with +Y up the picture.
  TextureMap occlusion_map;           ///< In red.
  TextureMap emissive_map;

  Metadata metadata;

  /// The index of refraction, at least 1; or 0, with which `specular.color` is the reflectance.
  float ior = 1.5F;

  /// How much the dielectric reflects.
  struct Specular {
    float strength = 1.0F;  ///< From 0 to 1.
    /// Linear, not negative: a factor on what `ior` gives at normal incidence.
    glm::vec3 color{1.0F};
    TextureMap strength_map;  ///< In alpha.
    TextureMap color_map;

    friend bool operator==(const Specular&, const Specular&) = default;
  } specular;

  /// The share of the light that enters and goes straight on, as through glass.
  struct Transmission {
    float strength = 0.0F;    ///< From 0 to 1.
    TextureMap strength_map;  ///< In red.

    friend bool operator==(const Transmission&, const Transmission&) = default;
  } transmission;

  /// What transmitted light passes through. Without a thickness, the surface is a thin wall.
  struct Volume {
    float thickness = 0.0F;  ///< In the mesh's units; not negative.
    /// White light turns `attenuation_color` over this many metres, which must be above 0.
    float attenuation_distance = std::numeric_limits<float>::infinity();
    glm::vec3 attenuation_color{1.0F};  ///< Linear, from 0 to 1.
    float dispersion = 0.0F;            ///< 20 over the Abbe number; not negative.
    TextureMap thickness_map;           ///< In green.

    friend bool operator==(const Volume&, const Volume&) = default;
  } volume;

  /// The share of the diffuse light that leaves on the far side, as through a leaf.
  struct DiffuseTransmission {
    float strength = 0.0F;    ///< From 0 to 1.
    glm::vec3 color{1.0F};    ///< Linear, from 0 to 1.
    TextureMap strength_map;  ///< In alpha.
    TextureMap color_map;

    friend bool operator==(const DiffuseTransmission&, const DiffuseTransmission&) = default;
  } diffuse_transmission;

  /// A varnish over all else, emission included.
  struct Clearcoat {
    float strength = 0.0F;      ///< From 0 to 1.
    float roughness = 0.0F;     ///< From 0 to 1.
    float normal_scale = 1.0F;  ///< Multiplies its normal map's x and y.
    TextureMap strength_map;    ///< In red.
    TextureMap roughness_map;   ///< In green.
    TextureMap normal_map;

    friend bool operator==(const Clearcoat&, const Clearcoat&) = default;
  } clearcoat;

  /// The glow of fibres, as on velvet.
  struct Sheen {
    glm::vec3 color{0.0F};   ///< Linear, from 0 to 1.
    float roughness = 0.0F;  ///< From 0 to 1.
    TextureMap color_map;
    TextureMap roughness_map;  ///< In alpha.

    friend bool operator==(const Sheen&, const Sheen&) = default;
  } sheen;

  /// A thin film, as on a soap bubble.
  struct Iridescence {
    float strength = 0.0F;     ///< From 0 to 1.
    float ior = 1.3F;          ///< The film's index of refraction, at least 1.
    float thinnest = 100.0F;   ///< In nanometres, where the map is 0.
    float thickest = 400.0F;   ///< In nanometres, where the map is 1 or absent.
    TextureMap strength_map;   ///< In red.
    TextureMap thickness_map;  ///< In green.

    friend bool operator==(const Iridescence&, const Iridescence&) = default;
  } iridescence;

  /// Stretches reflections along a direction, as on brushed metal. It needs tangents or UVs.
  struct Anisotropy {
    float strength = 0.0F;  ///< From 0 to 1.
    float rotation = 0.0F;  ///< In radians, from the tangent towards the bitangent.
    TextureMap map;         ///< The direction in red and green, and the strength in blue.

    friend bool operator==(const Anisotropy&, const Anisotropy&) = default;
  } anisotropy;

  /// glTF's older workflow. If enabled, `base_color` is the diffuse colour, and this replaces
  /// `metallic`, `roughness` and all from `ior` to here.
  struct SpecularGlossiness {
    bool enabled = false;
    glm::vec3 specular{1.0F};  ///< Linear, from 0 to 1.
    float glossiness = 1.0F;   ///< From 0 to 1: one minus the roughness.
    TextureMap map;            ///< Specular in colour, and glossiness in alpha.

    friend bool operator==(const SpecularGlossiness&, const SpecularGlossiness&) = default;
  } specular_glossiness;

  /// glTF cannot hold these two. Blended and transmissive materials cast only for rays.
  bool casts_shadows = true;
  bool receives_shadows = true;

  /// The images that its model gave it and that could not be read, by file name. glTF cannot hold
  /// these either.
  std::vector<std::string> missing_textures;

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
  visit(material.specular.strength_map);
  visit(material.specular.color_map);
  visit(material.transmission.strength_map);
  visit(material.volume.thickness_map);
  visit(material.diffuse_transmission.strength_map);
  visit(material.diffuse_transmission.color_map);
  visit(material.clearcoat.strength_map);
  visit(material.clearcoat.roughness_map);
  visit(material.clearcoat.normal_map);
  visit(material.sheen.color_map);
  visit(material.sheen.roughness_map);
  visit(material.iridescence.strength_map);
  visit(material.iridescence.thickness_map);
  visit(material.anisotropy.map);
  visit(material.specular_glossiness.map);
}

}  // namespace diorama
#pragma GCC visibility pop
