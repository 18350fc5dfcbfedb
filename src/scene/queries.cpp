#include <algorithm>

#include "diorama/scene.hpp"

namespace diorama {

std::vector<NodeId> find_nodes(const Scene& scene, std::string_view name) {
  std::vector<NodeId> nodes = scene.nodes.subtree({});
  std::erase_if(nodes, [&](NodeId node) { return scene.nodes[node].name != name; });
  return nodes;
}

NodeId find_node(const Scene& scene, std::string_view name) {
  const std::vector<NodeId> nodes = find_nodes(scene, name);
  return nodes.empty() ? NodeId{} : nodes.front();
}

uint64_t triangle_count(const Scene& scene) {
  uint64_t count = 0;
  for (const NodeId node : scene.nodes.ids()) {
    const Mesh* mesh = scene.meshes.find(scene.nodes[node].mesh);
    if (mesh == nullptr || !scene.nodes.shown(node)) continue;
    for (const Primitive& primitive : mesh->primitives) count += primitive.triangle_count();
  }
  return count;
}

}  // namespace diorama
