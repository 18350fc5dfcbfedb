#pragma once

#include <span>
#include <vector>

#include <absl/functional/function_ref.h>

#include "diorama/hierarchy.hpp"

namespace diorama {

/// Copies `nodes`, which lists whole subtrees of `from` as `Hierarchy::subtree` does, under
/// `parent` in `to`. That may be `from` itself. Each row passes through `translate`. Returns the
/// copies of the subtrees' roots.
std::vector<NodeId> copy_nodes(const Hierarchy& from, std::span<const NodeId> nodes, Hierarchy& to,
                               NodeId parent, absl::FunctionRef<Node(const Node&)> translate);

}  // namespace diorama
