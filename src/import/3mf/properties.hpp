#pragma once

#include <map>

#include "formats/classic/polygon_mesh.hpp"
#include "formats/helper/protocol.hpp"
#include "import/3mf/xml.hpp"

namespace diorama::threemf {

/// "#RRGGBB" or "#RRGGBBAA" in sRGB, made linear.
glm::vec4 parse_color(std::string_view text);

/// Adds a material, and the blank that stands for it in the scene.
MaterialId add_material(ClassicMaterial material, helper::Imported& imported, Budget& budget);

/// What one entry of a property group gives a corner.
struct Property {
  MaterialId material;
  uint32_t uv = Corner::none;
  uint32_t color = Corner::none;
};

/// The materials, colours and textures of one part of a package.
class PropertyGroups {
 public:
  /// It adds colours and texture coordinates to `pools`.
  PropertyGroups(const pugi::xml_node& resources, ZipArchive& package, helper::Imported& imported,
                 VertexPools& pools, Budget& budget);

  /// Nothing if there is no such entry.
  Property find(unsigned group, unsigned index) const;

 private:
  struct Entry {
    Property property;
    glm::vec4 color{1.0F};                ///< As a layer of multiproperties.
    const ClassicMap* texture = nullptr;  ///< It stands in for that colour.
  };
  struct Layer {
    Entry entry;
    bool multiplies = false;
  };

  const Entry& entry_at(double group, double index) const;
  Entry base_entry(const char* name, const glm::vec4& color);
  Entry color_entry(const glm::vec4& color);
  void read_texture_group(const pugi::xml_node& group, const pugi::xml_node& resources);
  void read_composites(const pugi::xml_node& group);
  void read_multiproperties(const pugi::xml_node& group);
  Entry flatten(std::span<const Layer> layers);
  MaterialId flattened_material(std::span<const Layer> layers, const Layer& textured);
  static glm::vec3 blend(std::span<const Layer> layers, const Layer* textured,
                         const glm::vec4& texel);

  ZipArchive& package_;
  helper::Imported& imported_;
  VertexPools& pools_;
  Budget& budget_;
  std::map<unsigned, std::vector<Entry>> groups_;
  std::map<unsigned, ClassicMap> textures_;
  std::map<std::pair<const ClassicMap*, std::vector<float>>, MaterialId> flattened_;
};

}  // namespace diorama::threemf
