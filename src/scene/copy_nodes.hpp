#pragma once

#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/functional/function_ref.h>

#include "diorama/hierarchy.hpp"

namespace diorama {

struct NodeCopies {
  std::vector<NodeId> roots;  ///< The copies of the subtrees' roots.
  absl::flat_hash_map<uint32_t, std::pair<NodeId, NodeId>> by_slot;

  /// Null if `original` was not copied.
  NodeId operator[](NodeId original) const {
    const auto found = by_slot.find(original.slot);
    return found != by_slot.end() && found->second.first == original ? found->second.second
                                                                     : NodeId{};
  }
};

/// Copies `nodes`, which lists whole subtrees of `from` as `Hierarchy::subtree` does, under
/// `parent` in `to`. That may be `from` itself. Each row passes through `translate`.
NodeCopies copy_nodes(const Hierarchy& from, std::span<const NodeId> nodes, Hierarchy& to,
                      NodeId parent, absl::FunctionRef<Node(const Node&)> translate);

}  // namespace diorama
