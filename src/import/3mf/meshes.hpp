#pragma once

#include <map>

#include "formats/classic/polygon_mesh.hpp"
#include "formats/helper/protocol.hpp"
#include "import/3mf/package.hpp"
#include "import/3mf/xml.hpp"

namespace diorama::threemf {

/// Reads the meshes of one part of a package, whose materials and colours they share.
class MeshReader {
 public:
  MeshReader(const pugi::xml_node& resources, Package& package, helper::Imported& imported,
             Budget& budget);

  /// The mesh of an `object` element.
  Mesh read(const pugi::xml_node& object);

 private:
  /// What one entry of a property group gives a corner.
  struct Property {
    MaterialId material;
    uint32_t uv = Corner::none;
    uint32_t color = Corner::none;
  };

  MaterialId add_material(ClassicMaterial material);
  void read_texture_group(const pugi::xml_node& group, const pugi::xml_node& resources,
                          Package& package);
  Property property(unsigned group, unsigned index) const;

  helper::Imported& imported_;
  Budget& budget_;
  VertexPools pools_;
  std::map<unsigned, std::vector<Property>> groups_;
  std::map<std::string, Bytes> images_;
};

}  // namespace diorama::threemf
