#include <functional>
#include <map>

#include "diorama/scene.hpp"
#include "scene/copy_nodes.hpp"

namespace diorama {
namespace {

void duplicate_skins(Scene& scene, const NodeCopies& copies) {
  std::map<SkinId, SkinId> skins;
  for (const NodeId node : scene.nodes.subtree(copies.roots.front())) {
    const SkinId original = scene.nodes[node].skin;
    if (!scene.skins.contains(original)) continue;
    const auto [found, is_new] = skins.try_emplace(original, original);
    if (is_new) {
      Skin skin = scene.skins[original];
      for (NodeId& joint : skin.joints) {
        if (copies[joint]) joint = copies[joint];
      }
      if (skin != scene.skins[original]) found->second = scene.skins.add(std::move(skin));
    }
    scene.nodes.edit(node).skin = found->second;
  }
}

void duplicate_channels(Scene& scene, const NodeCopies& copies) {
  for (const ClipId clip : scene.clips.ids()) {
    std::vector<Channel> added;
    for (const Channel& channel : scene.clips[clip].channels) {
      const NodeId* node = std::get_if<NodeId>(&channel.target);
      if (node != nullptr && copies[*node]) added.emplace_back(channel).target = copies[*node];
    }
    for (Channel& channel : added) scene.clips.edit(clip).channels.push_back(std::move(channel));
  }
}

}  // namespace

NodeId duplicate_subtree(Scene& scene, NodeId root, NodeId parent) {
  scene.nodes.checked_slot(root);  // To `subtree`, a null id would mean every node.
  const NodeCopies copies =
      copy_nodes(scene.nodes, scene.nodes.subtree(root), scene.nodes, parent, std::identity());
  duplicate_skins(scene, copies);
  duplicate_channels(scene, copies);
  for (const SpriteId id : scene.sprites.ids()) {
    Sprite sprite = scene.sprites[id];
    sprite.node = copies[sprite.node];
    if (sprite.node) scene.sprites.add(sprite);
  }
  return copies.roots.front();
}

}  // namespace diorama
