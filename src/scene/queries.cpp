#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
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

Box bounds(const Scene& scene) {
  std::vector<Box> mesh_boxes(scene.meshes.slot_count());
  const std::vector<MeshId> meshes = scene.meshes.ids();
  parallel_for(meshes.size(),
               [&](size_t i) { mesh_boxes[meshes[i].slot] = bounds(scene.meshes[meshes[i]]); });
  Box total;
  for (const NodeId node : scene.nodes.ids()) {
    const MeshId mesh = scene.nodes[node].mesh;
    if (!scene.meshes.contains(mesh) || !scene.nodes.shown(node)) continue;
    const Box box = scene.nodes.world(node) * mesh_boxes[mesh.slot];
    if (std::isfinite(glm::length(box.size()))) total.include(box);
  }
  return total;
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
