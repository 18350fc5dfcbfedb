#include "model/extents.hpp"

#include "diorama/animation.hpp"

namespace diorama::editor {

Box Extents::of(const Scene& scene, const Selection& selection) {
  Box meshes;
  Box origins;
  for (const NodeId root : selection.nodes) {
    origins.include(scene.nodes.world(root).translation);
    for (const NodeId node : scene.nodes.subtree(root)) {
      if (scene.meshes.contains(scene.nodes[node].mesh))
        meshes.include(of_mesh(scene, node, selection.material));
    }
  }
  return meshes.empty() ? origins : meshes;
}

Box Extents::of_mesh(const Scene& scene, NodeId node, std::optional<MaterialId> material) {
  if (scene.nodes[node].skin) {
    const PosedMesh posed = posed_mesh(scene, node);
    return posed.world * bounds(posed.mesh);
  }
  Box box;
  for (const Primitive& primitive : scene.meshes[scene.nodes[node].mesh].primitives) {
    if (material && primitive.material != *material) continue;
    const auto [found, is_new] =
        known_.try_emplace({primitive.positions.data(), primitive.indices.data()});
    if (is_new) found->second = {primitive, bounds(primitive)};
    box.include(found->second.box);
  }
  return scene.nodes.world(node) * box;
}

}  // namespace diorama::editor
