#pragma once

#include <string>
#include <vector>

#include "diorama/hierarchy.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// The joints that bend a node's mesh. They alone place its vertices, so the node's own transform
/// counts only for vertices with no weight and for joints that are missing.
struct Skin {
  std::string name;
  std::vector<NodeId> joints;
  /// From the mesh's space to each joint's, in the bind pose. Missing ones are the identity.
  SharedArray<glm::mat4> inverse_binds;
  Metadata metadata;

  friend bool operator==(const Skin&, const Skin&) = default;
};

}  // namespace diorama
#pragma GCC visibility pop
