#include "scene/copy_nodes.hpp"

namespace diorama {

NodeCopies copy_nodes(const Hierarchy& from, std::span<const NodeId> nodes, Hierarchy& to,
                      NodeId parent, absl::FunctionRef<Node(const Node&)> translate) {
  struct Ancestor {
    NodeId original;
    NodeId copy;
  };
  std::vector<Ancestor> path;
  NodeCopies copies;
  copies.by_slot.reserve(nodes.size());
  for (const NodeId node : nodes) {
    while (!path.empty() && path.back().original != from.parent(node)) path.pop_back();
    const NodeId copy =
        to.add(translate(from[node]), from.local(node), path.empty() ? parent : path.back().copy);
    to.set_visible(copy, from.visible(node));
    if (path.empty()) copies.roots.push_back(copy);
    copies.by_slot[node.slot] = {node, copy};
    path.push_back({node, copy});
  }
  return copies;
}

}  // namespace diorama
