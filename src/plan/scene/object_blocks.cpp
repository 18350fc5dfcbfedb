#include "plan/scene/object_blocks.hpp"

#include <cmath>

#include "base/fail.hpp"
#include "plan/view/placed_view.hpp"

namespace diorama::render {
namespace {

constexpr size_t most_objects = 1U << 28;

/// A box in floats. One with a negative extent is met by no frustum.
struct FloatBox {
  glm::vec3 center{0.0F};
  glm::vec3 extent{-1e30F};
};

FloatBox enclose(const Box& box) {
  const glm::dvec3 extent = box.size() * 0.5;
  const double size = glm::length(box.center()) + glm::length(extent);
  if (box.empty() || !(size < 1e37)) return {};
  return {box.center(), extent + 1e-6 * size};
}

/// Bounds the matrix's largest singular value, exactly if it has no shear (Gershgorin's theorem).
float largest_stretch(const glm::dmat3& linear) {
  const glm::dmat3 squares = glm::transpose(linear) * linear;
  const glm::dvec3 sums = glm::abs(squares[0]) + glm::abs(squares[1]) + glm::abs(squares[2]);
  return static_cast<float>(std::sqrt(std::max({sums.x, sums.y, sums.z})));
}

}  // namespace

void ObjectBlocks::clear(size_t objects) {
  if (objects > most_objects) {
    fail(ErrorKind::unsupported, "the scene has {} objects, and at most {} can be drawn", objects,
         most_objects);
  }
  const size_t blocks = objects / objects_per_block + 256;
  objects_.clear(blocks * objects_per_block);
  boxes_.clear(blocks);
  blocks_.clear(blocks);
  buckets_.clear();
  bucket_of_.clear();
  motions_.clear();
  object_count_ = 0;
  block_bounds_.clear();
  bounds_ = {};
  changes_.are_new = true;
}

uint32_t ObjectBlocks::find_bucket(const DrawState& state) {
  const auto [found, is_new] = bucket_of_.try_emplace(state, buckets_.size());
  if (is_new) buckets_.push_back({state});
  return found->second;
}

void ObjectBlocks::add_block(uint32_t bucket) {
  const auto index = static_cast<uint32_t>(blocks_.size());
  blocks_.grow(index + 1);
  boxes_.grow(index + 1);
  block_bounds_.emplace_back();
  objects_.grow((index + 1) * objects_per_block);
  blocks_.edit(index) = {.bucket = bucket, .place_in_bucket = buckets_[bucket].block_count++};
  buckets_[bucket].open_blocks.push_back(index);
}

uint32_t ObjectBlocks::add(const Part& part, bool mirrored, uint32_t node_slot) {
  DrawState state = part.state;
  state.mirrored = mirrored;
  const uint32_t bucket_index = find_bucket(state);
  Bucket& bucket = buckets_[bucket_index];
  if (bucket.open_blocks.empty()) add_block(bucket_index);
  uint32_t& occupied = blocks_.edit(bucket.open_blocks.back()).occupied;
  const auto lane = static_cast<uint32_t>(std::countr_one(occupied));
  const uint32_t object = bucket.open_blocks.back() * objects_per_block + lane;
  occupied |= 1U << lane;
  if (occupied == UINT32_MAX) bucket.open_blocks.pop_back();

  const uint32_t cluster_count = part.geometry->cluster_count;
  objects_.edit(object) = {.material = part.material,
                           .node = node_slot,
                           .first_cluster = part.geometry->stored->first_cluster,
                           .cluster_count = cluster_count,
                           .motion = UINT32_MAX};
  boxes_.edit(object / objects_per_block).extent[0][lane] = -1;
  changes_.came_or_went = true;
  ++object_count_;
  ++bucket.object_count;
  bucket.cluster_count += cluster_count;
  bucket.most_clusters = std::max(bucket.most_clusters, cluster_count);
  return object;
}

void ObjectBlocks::remove(uint32_t object) {
  BlockData& block = blocks_.edit(object / objects_per_block);
  Bucket& bucket = buckets_[block.bucket];
  if (block.occupied == UINT32_MAX) bucket.open_blocks.push_back(object / objects_per_block);
  block.occupied &= ~(1U << object % objects_per_block);
  changes_.region.include(box_of(object));
  changes_.came_or_went = true;
  boxes_.edit(object / objects_per_block).extent[0][object % objects_per_block] = -1;
  --object_count_;
  --bucket.object_count;
  bucket.cluster_count -= objects_[object].cluster_count;
}

void ObjectBlocks::place(uint32_t object, const Geometry& geometry, const Affine& world) {
  const Affine placed{world.linear, world * geometry.origin};
  const SplitPosition translation(placed.translation);
  if (!changes_.are_new && !box_of(object).empty()) note_motion(object, placed.translation);
  ObjectData& data = objects_.edit(object);
  data.linear = placed.linear;
  data.translation_high = translation.high;
  data.translation_low = translation.low;
  data.scale = largest_stretch(placed.linear);

  const FloatBox box = enclose(placed * geometry.bounds);
  data.reach = data.scale * geometry.reach + 1e-6F * glm::length(box.center);
  if (!changes_.are_new) changes_.region.include(box_of(object));
  BoxBlock& boxes = boxes_.edit(object / objects_per_block);
  for (glm::length_t axis = 0; axis < 3; ++axis) {
    boxes.center[axis][object % objects_per_block] = box.center[axis];
    boxes.extent[axis][object % objects_per_block] = box.extent[axis];
  }
  if (changes_.are_new) return;
  changes_.region.include(box_of(object));
  changes_.moved = true;
}

void ObjectBlocks::note_motion(uint32_t object, const glm::dvec3& translation) {
  ObjectData& data = objects_.edit(object);
  if (data.motion >= motions_.size() || motions_[data.motion].object != object) {
    data.motion = static_cast<uint32_t>(motions_.size());
    motions_.push_back({.linear = data.linear, .object = object});
  }
  motions_[data.motion].way_back +=
      glm::dvec3(data.translation_high) - translation + glm::dvec3(data.translation_low);
}

Box ObjectBlocks::box_of(uint32_t object) const {
  const BoxBlock& boxes = boxes_[object / objects_per_block];
  const uint32_t lane = object % objects_per_block;
  const glm::dvec3 center(boxes.center[0][lane], boxes.center[1][lane], boxes.center[2][lane]);
  const glm::dvec3 extent(boxes.extent[0][lane], boxes.extent[1][lane], boxes.extent[2][lane]);
  return extent.x < 0 ? Box() : Box{center - extent, center + extent};
}

void ObjectBlocks::fit_block(uint32_t index) {
  BlockData& block = blocks_.edit(index);
  Box box;
  for (uint32_t lane = 0; lane < objects_per_block; ++lane) {
    if ((block.occupied >> lane & 1) != 0) box.include(box_of(index * objects_per_block + lane));
  }
  const FloatBox fitted = enclose(box);
  block.center = fitted.center;
  block.extent = fitted.extent;
  block_bounds_[index] = box;
}

ObjectChanges ObjectBlocks::publish() {
  const std::vector<uint32_t> edited = boxes_.edited();
  for (const uint32_t index : edited) fit_block(index);
  if (!edited.empty()) {
    bounds_ = {};
    for (const Box& box : block_bounds_) bounds_.include(box);
  }
  objects_.publish();
  boxes_.publish();
  blocks_.publish();
  return std::exchange(changes_, {});
}

}  // namespace diorama::render
