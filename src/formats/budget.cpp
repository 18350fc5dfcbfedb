#include "formats/budget.hpp"

#include "scene/clusters.hpp"

namespace diorama {

void charge_for_use(const Scene& scene, Budget& budget) {
  constexpr uint64_t bytes_per_instance = 256;
  for (const MeshId mesh : scene.meshes.ids()) {
    for (const Primitive& primitive : scene.meshes[mesh].primitives) {
      uint64_t bytes = primitive.indices.span().size_bytes();
      for_each_attribute(primitive, [&](const auto& array) { bytes += array.span().size_bytes(); });
      if (const Clusters* clusters = attached_clusters(primitive)) {
        bytes += clusters->list.span().size_bytes() + clusters->vertices.span().size_bytes() +
                 clusters->corners.size();
      }
      budget.visit(bytes);
    }
  }
  for (const NodeId node : scene.nodes.ids()) {
    const Mesh* mesh = scene.meshes.find(scene.nodes[node].mesh);
    if (mesh != nullptr) budget.visit(mesh->primitives.size() * bytes_per_instance);
  }
}

}  // namespace diorama
