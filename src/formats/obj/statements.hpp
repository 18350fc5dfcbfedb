#pragma once

#include <string_view>

#include "formats/classic/polygon_mesh.hpp"

namespace diorama::obj {

/// The elements of one object that have one material and one kind.
struct Part {
  uint32_t object = 0;
  uint32_t material = 0;
  Topology topology = Topology::triangles;
  BulkVector<Corner> corners;
};

/// What an OBJ file says. Its names point into the text, and every index is in range.
struct Contents {
  VertexPools pools;
  glm::dvec3 origin{0.0};
  std::vector<std::string_view> objects;
  std::vector<std::string_view> materials;  ///< The first is empty, for faces that name none.
  std::vector<std::string_view> libraries;
  std::vector<Part> parts;
};

/// Reads in one pass, and makes normals for smoothing groups that lack them.
Contents read_statements(std::string_view text, LoadContext& context);

}  // namespace diorama::obj
