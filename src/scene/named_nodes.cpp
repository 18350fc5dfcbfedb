#include "scene/named_nodes.hpp"

namespace diorama {

std::vector<bool> find_named_nodes(const Scene& scene) {
  std::vector<bool> named(scene.nodes.slot_count());
  const auto mark = [&](NodeId node) {
    if (scene.nodes.contains(node)) named[node.slot] = true;
  };
  for (const ClipId clip : scene.clips.ids()) {
    for (const Channel& channel : scene.clips[clip].channels) {
      if (const NodeId* node = std::get_if<NodeId>(&channel.target)) mark(*node);
    }
  }
  for (const SkinId skin : scene.skins.ids()) {
    for (const NodeId joint : scene.skins[skin].joints) mark(joint);
  }
  for (const SpriteId sprite : scene.sprites.ids()) mark(scene.sprites[sprite].node);
  return named;
}

}  // namespace diorama
