#include "scene/copy_nodes.hpp"

namespace diorama {

std::vector<NodeId> copy_nodes(const Hierarchy& from, std::span<const NodeId> nodes, Hierarchy& to,
                               NodeId parent, absl::FunctionRef<Node(const Node&)> translate) {
  struct Ancestor {
    NodeId original;
    NodeId copy;
  };
  std::vector<Ancestor> path;
  std::vector<NodeId> roots;
  for (const NodeId node : nodes) {
    while (!path.empty() && path.back().original != from.parent(node)) path.pop_back();
    const NodeId copy =
        to.add(translate(from[node]), from.local(node), path.empty() ? parent : path.back().copy);
    to.set_visible(copy, from.visible(node));
    if (path.empty()) roots.push_back(copy);
    path.push_back({node, copy});
  }
  return roots;
}

}  // namespace diorama
