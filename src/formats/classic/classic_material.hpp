#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/load_context.hpp"

namespace diorama {

/// A texture as a material names it. It is absent if `file` is empty.
struct ClassicMap {
  std::string file;
  std::filesystem::path named_in;  ///< If that is not the model itself.
  Bytes embedded;                  ///< The encoded image; `file` is then only its name.
  TextureMap placement;            ///< All but its texture.
};

/// A material of the formats before glTF: Phong's terms, with the physical ones that some add.
/// A negative number is one that the file does not give.
struct ClassicMaterial {
  std::string name;
  glm::vec3 diffuse{0.8F};
  glm::vec3 emissive{0.0F};
  float specular = -1;   ///< The highlight's strength.
  float shininess = -1;  ///< Its exponent.
  float metallic = -1;
  float roughness = -1;
  float opacity = 1;
  float bump_scale = 1;
  bool unlit = false;
  bool texture_replaces_color = false;  ///< Otherwise a tint multiplies it.
  bool ignores_texture_alpha = false;

  // These are as in `Material`.
  float ior = 1.5F;
  float transmission = 0;
  float clearcoat = 0;
  float clearcoat_roughness = 0;
  glm::vec3 sheen{0.0F};
  float sheen_roughness = 0;

  ClassicMap diffuse_map;
  ClassicMap opacity_map;
  ClassicMap metallic_map;
  ClassicMap roughness_map;
  ClassicMap gloss_map;
  ClassicMap normal_map;
  ClassicMap bump_map;  ///< Heights, or else normals, which exporters often put here.
  ClassicMap emissive_map;
  ClassicMap occlusion_map;
};

/// Scales and offsets texture coordinates that have V up.
UvTransform flipped_transform(const glm::vec2& scale, const glm::vec2& offset, float rotation = 0);

/// Reads the materials' textures, converts all to glTF's model and adds them in order. They are
/// double-sided, since these formats do not say and their models seldom wind consistently.
std::vector<MaterialId> add_classic_materials(std::span<const ClassicMaterial> materials,
                                              LoadContext& context, Scene& scene);

/// Gives primitives without a material a light grey plastic, or a white one under vertex colours.
/// Drops vertex colours under a texture, since scanners write the same colours to both. Makes faces
/// that lie back to back one-sided. Call it once the nodes are in place.
void finish_classic_meshes(Scene& scene);

}  // namespace diorama
