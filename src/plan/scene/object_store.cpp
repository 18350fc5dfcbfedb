#include "plan/scene/object_store.hpp"

#include <meshoptimizer.h>

#include "base/parallel.hpp"

namespace diorama::render {
namespace {

/// The positions of `places`, along a curve that keeps neighbours together.
std::vector<uint32_t> order_by_place(std::span<const glm::vec3> places) {
  std::vector<uint32_t> order(places.size());
  if (places.empty()) return order;
  std::vector<uint32_t> ranks(places.size());
  meshopt_spatialSortRemap(ranks.data(), &places.front().x, places.size(), sizeof(glm::vec3));
  for (uint32_t index = 0; index < ranks.size(); ++index) order[ranks[index]] = index;
  return order;
}

}  // namespace

ObjectChanges ObjectStore::update(const Hierarchy& nodes, std::span<const uint32_t> changed_meshes,
                                  const PoseChanges& posed, const MotionRules& rules) {
  entries_.resize(std::max<size_t>(entries_.size(), nodes.slot_count()));
  const std::vector<uint32_t> edited =
      changed_slots(nodes.changes(), edit_cursor_, entries_.size());
  const std::vector<uint32_t> moved =
      united(changed_slots(nodes.moves(), move_cursor_, entries_.size()), posed.moved);

  std::vector<uint32_t> regrouped = united(edited, moved);
  const bool all_touched = regrouped.size() == entries_.size();
  std::erase_if(regrouped, [&](uint32_t slot) {
    return membership_of(nodes, slot) == entries_[slot].membership;
  });
  regrouped.insert(regrouped.end(), posed.replaced.begin(), posed.replaced.end());
  for (const uint32_t mesh : changed_meshes) {
    uint32_t slot = mesh < first_users_.size() ? first_users_[mesh] : none;
    for (; slot != none; slot = entries_[slot].next_user) regrouped.push_back(slot);
  }

  churn_ += regrouped.size();
  const bool is_worth_it = all_touched || 2 * churn_ > blocks_.object_count();
  if (!regrouped.empty() && is_worth_it && !(rules.keeps_all_motion && any_stays(regrouped))) {
    rebuild(nodes);
  } else {
    for (const uint32_t slot : distinct(std::move(regrouped))) {
      leave(slot);
      join(slot, membership_of(nodes, slot));
      for (uint32_t part = 0; part < parts_of(slot).size(); ++part) add_object(slot, part);
      place(nodes, slot);
    }
    for (const uint32_t slot : moved) place(nodes, slot);
  }
  return blocks_.publish();
}

SelectedObjects ObjectStore::find_objects(const Hierarchy& nodes, const Overlay& overlay) const {
  SelectedObjects found;
  const std::optional<MaterialId>& only = overlay.outlined_material;
  const auto add = [&](uint32_t object) {
    const Part& part = part_of(object);
    if (only && part.material != (*only ? only->slot + 1 : 0)) return;
    if (!part.state.has_faces()) return found.others.include(blocks_.box_of(object));
    found.words.resize(blocks_.blocks().size());
    found.words[object / objects_per_block] |= 1U << object % objects_per_block;
  };
  for (const NodeId root : overlay.outlined) {
    if (!nodes.contains(root)) continue;
    for (const NodeId node : nodes.subtree(root)) {
      for (uint32_t object = entries_[node.slot].first_object; object != none;
           object = links_[object].next)
        add(object);
    }
  }
  return found;
}

ObjectStore::Membership ObjectStore::membership_of(const Hierarchy& nodes, uint32_t slot) const {
  const NodeId node = nodes.id_at(slot);
  if (!node || !poses_.meshes().contains(nodes[node].mesh) || !nodes.shown(node)) return {};
  // A negative determinant mirrors the mesh, so its front faces wind the other way.
  return {nodes[node].mesh, is_mirroring(poses_.world(nodes, slot))};
}

/// Whether any node keeps its objects, whose motion a rebuild would lose.
bool ObjectStore::any_stays(std::vector<uint32_t> regrouped) const {
  regrouped = distinct(std::move(regrouped));
  return std::ranges::any_of(slots_below(entries_.size()), [&](uint32_t slot) {
    return entries_[slot].membership.mesh && !std::ranges::binary_search(regrouped, slot);
  });
}

void ObjectStore::rebuild(const Hierarchy& nodes) {
  churn_ = 0;
  first_users_.clear();
  size_t count = 0;
  for (uint32_t slot = 0; slot < entries_.size(); ++slot) {
    join(slot, membership_of(nodes, slot));
    count += parts_of(slot).size();
  }
  blocks_.clear(count);

  BulkVector<std::pair<uint32_t, uint32_t>> slots_and_parts;
  BulkVector<glm::vec3> places;
  slots_and_parts.reserve(count);
  places.reserve(count);
  for (uint32_t slot = 0; slot < entries_.size(); ++slot) {
    const std::span<const Part> parts = parts_of(slot);
    for (uint32_t part = 0; part < parts.size(); ++part) {
      const Geometry& geometry = *parts[part].geometry;
      const glm::vec3 place =
          poses_.world(nodes, slot) * (geometry.origin + geometry.bounds.center());
      slots_and_parts.emplace_back(slot, part);
      places.push_back(std::isfinite(glm::length(place)) ? place : glm::vec3(0));
    }
  }
  for (const uint32_t index : order_by_place(places)) {
    const auto [slot, part] = slots_and_parts[index];
    add_object(slot, part);
  }

  constexpr size_t nodes_per_task = 4096;
  parallel_chunks(entries_.size(), nodes_per_task, [&](size_t begin, size_t end) {
    for (size_t slot = begin; slot < end; ++slot) place(nodes, static_cast<uint32_t>(slot));
  });
}

void ObjectStore::join(uint32_t slot, const Membership& membership) {
  entries_[slot] = {membership};
  if (!membership.mesh) return;
  if (membership.mesh.slot >= first_users_.size())
    first_users_.resize(membership.mesh.slot + 1, none);
  const uint32_t next = std::exchange(first_users_[membership.mesh.slot], slot);
  entries_[slot].next_user = next;
  if (next != none) entries_[next].previous_user = slot;
}

void ObjectStore::leave(uint32_t slot) {
  const NodeEntry& entry = entries_[slot];
  if (!entry.membership.mesh) return;
  for (uint32_t object = entry.first_object; object != none; object = links_[object].next) {
    blocks_.remove(object);
  }
  if (entry.next_user != none) entries_[entry.next_user].previous_user = entry.previous_user;
  (entry.previous_user == none ? first_users_[entry.membership.mesh.slot]
                               : entries_[entry.previous_user].next_user) = entry.next_user;
}

void ObjectStore::add_object(uint32_t slot, uint32_t part) {
  const uint32_t object =
      blocks_.add(parts_of(slot)[part], entries_[slot].membership.mirrored, slot);
  links_.resize(blocks_.objects().size());
  links_[object] = {part, std::exchange(entries_[slot].first_object, object)};
}

void ObjectStore::place(const Hierarchy& nodes, uint32_t slot) {
  const NodeEntry& entry = entries_[slot];
  const std::span<const Part> parts = parts_of(slot);
  for (uint32_t object = entry.first_object; object != none; object = links_[object].next) {
    blocks_.place(object, *parts[links_[object].part].geometry, poses_.world(nodes, slot));
  }
}

}  // namespace diorama::render
