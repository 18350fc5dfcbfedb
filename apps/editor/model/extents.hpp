#pragma once

#include <map>

#include "diorama/inspection.hpp"

namespace diorama::editor {

/// Bounds subtrees quickly, from a box that it remembers for each primitive.
class Extents {
 public:
  /// Around the selected meshes, or around the selected nodes themselves if there are none.
  Box of(const Scene& scene, const Selection& selection);

 private:
  struct Known {
    Primitive primitive;  // Keeps the addresses of the key from being used again.
    Box box;
  };

  Box of_mesh(const Scene& scene, NodeId node, std::optional<MaterialId> material);

  std::map<std::pair<const void*, const void*>, Known> known_;
};

}  // namespace diorama::editor
