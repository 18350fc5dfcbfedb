#pragma once

#include <map>
#include <span>

#include "diorama/scene.hpp"

namespace diorama::editor {

/// Bounds subtrees quickly, from a box that it remembers for each primitive.
class Extents {
 public:
  /// Around the meshes under `roots`, or around the roots themselves if there are none.
  Box of(const Scene& scene, std::span<const NodeId> roots);

 private:
  struct Known {
    Primitive primitive;  // Keeps the addresses of the key from being used again.
    Box box;
  };

  Box of_mesh(const Scene& scene, NodeId node);

  std::map<std::pair<const void*, const void*>, Known> known_;
};

}  // namespace diorama::editor
