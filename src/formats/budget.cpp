#include "formats/budget.hpp"

#include "scene/clusters.hpp"
#include "scene/deformation.hpp"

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
    if (mesh == nullptr) continue;
    budget.visit(mesh->primitives.size() * bytes_per_instance);
    // Each posed instance has vertices of its own.
    const Skin* skin = skin_of(scene, node);
    for (const Primitive& primitive : mesh->primitives) {
      if (!primitive.can_deform()) continue;
      budget.visit(primitive.positions.span().size_bytes() * (2 + primitive.bindings.size()) +
                   (skin != nullptr ? skin->joints.size() * sizeof(glm::mat4) : 0));
    }
  }
  for (const ClipId clip : scene.clips.ids()) {
    for (const Channel& channel : scene.clips[clip].channels)
      budget.visit(channel.times.span().size_bytes() + channel.values.span().size_bytes());
  }
}

}  // namespace diorama
