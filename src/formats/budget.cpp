#include "formats/budget.hpp"

namespace diorama {

void charge_for_use(const Scene& scene, Budget& budget) {
  constexpr uint64_t bytes_per_instance = 256;
  for (const MeshId mesh : scene.meshes.ids()) {
    for (const Primitive& primitive : scene.meshes[mesh].primitives) {
      uint64_t bytes = primitive.indices.span().size_bytes();
      for_each_attribute(primitive, [&](const auto& array) { bytes += array.span().size_bytes(); });
      budget.visit(bytes);
    }
  }
  for (const NodeId node : scene.nodes.ids()) {
    const Mesh* mesh = scene.meshes.find(scene.nodes[node].mesh);
    if (mesh != nullptr) budget.visit(mesh->primitives.size() * bytes_per_instance);
  }
}

}  // namespace diorama
