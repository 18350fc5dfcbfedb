#include "plan/scene/splat_list.hpp"

#include <absl/container/flat_hash_map.h>

#include "base/fail.hpp"
#include "plan/scene/changed_slots.hpp"
#include "scene/geometry_identity.hpp"

namespace diorama::render {

bool SplatList::update(const Scene& scene) {
  const auto has_news = [](const ChangeLog& log, ChangeLog::Cursor& cursor) {
    const auto changed = log.read(cursor);
    return !changed || !changed->empty();
  };
  mesh_slot_count_ = std::max(mesh_slot_count_, scene.meshes.slot_count());
  const std::vector<uint32_t> edited =
      changed_slots(scene.meshes.changes(), mesh_cursor_, mesh_slot_count_);
  for (const uint32_t slot : edited) {
    meshes_.erase(slot);
    const Mesh* const mesh = scene.meshes.find(scene.meshes.id_at(slot));
    if (mesh != nullptr &&
        !std::ranges::all_of(mesh->primitives, &Splats::empty, &Primitive::splats))
      meshes_.insert(slot);
  }
  const bool nodes_changed = has_news(scene.nodes.changes(), edit_cursor_);
  const bool nodes_moved = has_news(scene.nodes.moves(), move_cursor_);
  if (edited.empty() && !nodes_changed && !nodes_moved) return false;

  const std::vector<ShownCloud> earlier = std::exchange(clouds_, {});
  count_ = 0;
  bounds_ = {};
  if (!meshes_.empty()) list_clouds(scene, earlier);
  return clouds_ != earlier;
}

void SplatList::list_clouds(const Scene& scene, std::span<const ShownCloud> earlier) {
  constexpr size_t most_splats = 1 << 29;  // Each takes six of a draw's vertices.
  const auto key_of = [](const Primitive& primitive) {
    return std::tuple(identity_of(primitive), primitive.splats.is_linear,
                      primitive.splats.is_antialiased);
  };
  absl::flat_hash_map<decltype(key_of({})), std::shared_ptr<const Cloud>> known;
  for (const ShownCloud& shown : earlier) known[key_of(shown.cloud->source)] = shown.cloud;

  for (const NodeId node : scene.nodes.ids()) {
    const MeshId id = scene.nodes[node].mesh;
    if (!scene.meshes.contains(id) || !meshes_.contains(id.slot) || !scene.nodes.shown(node))
      continue;
    for (const Primitive& primitive : scene.meshes[id].primitives) {
      if (primitive.splats.empty()) continue;
      std::shared_ptr<const Cloud>& cloud = known[key_of(primitive)];
      if (!cloud) {
        validate(scene.meshes[id]);
        cloud = std::make_shared<const Cloud>(Cloud{primitive, diorama::bounds(primitive)});
      }
      if (count_ + primitive.positions.size() > most_splats)
        fail(ErrorKind::unsupported, "the scene shows more than the limit of {} splats",
             most_splats);
      clouds_.push_back({cloud, scene.nodes.world(node), node.slot, count_});
      count_ += primitive.positions.size();
      bounds_.include(clouds_.back().world * cloud->bounds);
    }
  }
}

}  // namespace diorama::render
