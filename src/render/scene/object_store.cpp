#include "render/scene/object_store.hpp"

#include <cmath>

#include "base/fail.hpp"
#include "render/frame_view.hpp"
#include "render/scene/changed_slots.hpp"

namespace diorama::render {
namespace {

constexpr uint64_t most_objects = 1U << 28;

BatchData describe(const Part& part) {
  const DeviceGeometry& geometry = *part.geometry;
  return {.index_count = static_cast<uint32_t>(geometry.indices.size),
          .first_index = static_cast<uint32_t>(geometry.indices.offset),
          .vertex_offset =
              static_cast<uint32_t>(geometry.vertices.offset / vertex_stride(part.state.layout)),
          .triangle_count = static_cast<uint32_t>(geometry.source.triangle_count()),
          .material = part.material};
}

/// Stores a float box that encloses `box`, or one that no frustum meets if `box` is not finite.
void store_box(BoxBlock& block, uint32_t lane, const Box& box) {
  const bool finite = std::isfinite(glm::length(box.size()));
  const glm::dvec3 extent = box.size() * 0.5;
  const double rounding = 1e-6 * (glm::length(box.center()) + glm::length(extent));
  for (glm::length_t axis = 0; axis < 3; ++axis) {
    block.center[axis][lane] = finite ? static_cast<float>(box.center()[axis]) : 0.0F;
    block.extent[axis][lane] = finite ? static_cast<float>(extent[axis] + rounding) : -1e30F;
  }
}

}  // namespace

void ObjectStore::update(const Hierarchy& nodes, const MeshStore& meshes, bool meshes_changed,
                         gpu::Uploader& uploader) {
  entries_.resize(std::max<size_t>(entries_.size(), nodes.slot_count()));
  const std::vector<uint32_t> edited =
      changed_slots(nodes.changes(), edit_cursor_, entries_.size());
  const std::vector<uint32_t> moved = changed_slots(nodes.moves(), move_cursor_, entries_.size());
  const auto regrouped = [&](uint32_t slot) {
    return membership_of(nodes, slot, meshes) != entries_[slot].membership;
  };

  if (meshes_changed || std::ranges::any_of(edited, regrouped) ||
      std::ranges::any_of(moved, regrouped)) {
    form_groups(nodes, meshes);
    const uint32_t count = form_batches(meshes);
    const std::span<ObjectData> objects = objects_.edit_all(count);
    const std::span<BoxBlock> boxes = boxes_.edit_all(divide_up(count, boxes_per_block));
    bounds_ = {};
    for (uint32_t slot = 0; slot < entries_.size(); ++slot) {
      place_node(nodes, slot, meshes, [&](uint32_t index) {
        return std::tie(objects[index], boxes[index / boxes_per_block]);
      });
    }
  } else {
    for (const uint32_t slot : moved) {
      place_node(nodes, slot, meshes, [&](uint32_t index) {
        return std::tie(objects_.edit(index), boxes_.edit(index / boxes_per_block));
      });
    }
  }
  objects_.upload(uploader);
  boxes_.upload(uploader);
  batches_.upload(uploader);
}

ObjectStore::Membership ObjectStore::membership_of(const Hierarchy& nodes, uint32_t slot,
                                                   const MeshStore& meshes) {
  const NodeId node = nodes.id_at(slot);
  if (!node || meshes.parts(nodes[node].mesh).empty() || !nodes.shown(node)) return {};
  // A negative determinant mirrors the mesh, so its front faces wind the other way.
  return {nodes[node].mesh, is_mirroring(nodes.world(node))};
}

void ObjectStore::form_groups(const Hierarchy& nodes, const MeshStore& meshes) {
  groups_.clear();
  absl::flat_hash_map<std::pair<uint32_t, bool>, uint32_t> group_of;
  for (uint32_t slot = 0; slot < entries_.size(); ++slot) {
    const Membership membership = membership_of(nodes, slot, meshes);
    entries_[slot] = {membership};
    if (!membership.mesh) continue;
    const auto [found, is_new] = group_of.try_emplace({membership.mesh.slot, membership.mirrored},
                                                      static_cast<uint32_t>(groups_.size()));
    if (is_new) groups_.push_back({membership});
    std::vector<uint32_t>& members = groups_[found->second].node_slots;
    entries_[slot] = {membership, found->second, static_cast<uint32_t>(members.size())};
    members.push_back(slot);
  }
}

/// Makes a batch for each part of each group, sorted into buckets. Returns the number of objects.
uint32_t ObjectStore::form_batches(const MeshStore& meshes) {
  struct Source {
    DrawState state;
    uint32_t group;
    uint32_t part;
  };
  std::vector<Source> sources;
  for (uint32_t index = 0; index < groups_.size(); ++index) {
    Group& group = groups_[index];
    const std::span<const Part> parts = meshes.parts(group.membership.mesh);
    group.batch_of_part.resize(parts.size());
    for (uint32_t part = 0; part < parts.size(); ++part) {
      sources.push_back({parts[part].state, index, part});
      sources.back().state.mirrored = group.membership.mirrored;
    }
  }
  std::ranges::stable_sort(sources, {}, &Source::state);

  buckets_.clear();
  const std::span<BatchData> batches = batches_.edit_all(sources.size());
  uint64_t object_count = 0;
  for (uint32_t index = 0; index < sources.size(); ++index) {
    const Source& source = sources[index];
    Group& group = groups_[source.group];
    if (buckets_.empty() || buckets_.back().state != source.state) {
      buckets_.push_back({source.state, index});
    }
    ++buckets_.back().batch_count;
    group.batch_of_part[source.part] = index;
    BatchData& batch = batches[index] = describe(meshes.parts(group.membership.mesh)[source.part]);
    batch.bucket = static_cast<uint32_t>(buckets_.size() - 1);
    batch.first_object = static_cast<uint32_t>(object_count);
    object_count += group.node_slots.size();
    batch.end_object = static_cast<uint32_t>(object_count);
  }
  if (object_count > most_objects) {
    fail("the scene has {} objects, and at most {} can be drawn", object_count, most_objects);
  }
  for (BatchData& batch : batches) {
    batch.first_of_bucket = buckets_[batch.bucket].first_batch;
    batch.end_of_bucket = batch.first_of_bucket + buckets_[batch.bucket].batch_count;
  }
  return static_cast<uint32_t>(object_count);
}

/// `write(object index)` returns that object and its block of boxes, for writing.
template <class Write>
void ObjectStore::place_node(const Hierarchy& nodes, uint32_t slot, const MeshStore& meshes,
                             const Write& write) {
  const NodeEntry& entry = entries_[slot];
  const std::span<const Part> parts = meshes.parts(entry.membership.mesh);
  for (size_t part = 0; part < parts.size(); ++part) {
    const DeviceGeometry& geometry = *parts[part].geometry;
    const Affine& world = nodes.world(nodes.id_at(slot));
    const Affine placed{world.linear, world * geometry.origin};
    const SplitPosition translation(placed.translation);
    const Box box = placed * geometry.bounds;
    if (std::isfinite(glm::length(box.size()))) bounds_.include(box);

    const uint32_t batch = groups_[entry.group].batch_of_part[part];
    const uint32_t index = batches_[batch].first_object + entry.place_in_group;
    const auto [object, boxes] = write(index);
    object = {placed.linear, translation.high, translation.low, batch};
    store_box(boxes, index % boxes_per_block, box);
  }
}

}  // namespace diorama::render
