#pragma once

#include <map>

#include "plan/scene/mesh_store.hpp"

namespace diorama::render {

/// The objects that one call draws.
struct Bucket {
  DrawState state;
  uint32_t block_count = 0;
  uint32_t object_count = 0;
  uint64_t cluster_count = 0;         ///< Of all its objects, at all levels of detail.
  uint32_t most_clusters = 0;         ///< No object of it has more.
  std::vector<uint32_t> open_blocks;  ///< Those with room.
};

/// What happened to the objects between two calls of `publish`.
struct ObjectChanges {
  bool are_new = false;  ///< `clear` was called, so the rest says nothing.
  bool came_or_went = false;
  bool moved = false;
  Box region;  ///< Encloses all those, before and after.
};

/// The objects, in blocks that each belong to one bucket. An object keeps its index, and
/// adding or removing one takes constant time. Objects added one after another share a block, so
/// add neighbours together.
class ObjectBlocks {
 public:
  /// Empties it, with room for about `objects`.
  void clear(size_t objects);

  /// Returns the new object's index. It must be placed before `publish`.
  uint32_t add(const Part& part, bool mirrored, uint32_t node_slot);
  void remove(uint32_t object);

  /// Different objects may be placed at once from several threads, between `clear` and `publish`.
  void place(uint32_t object, const Geometry& geometry, const Affine& world);

  /// Fits the boxes of the blocks that changed, and ends a round of edits.
  ObjectChanges publish();

  const EditedArray<ObjectData>& objects() const { return objects_; }
  const EditedArray<BoxBlock>& boxes() const { return boxes_; }
  const EditedArray<BlockData>& blocks() const { return blocks_; }
  std::span<const Bucket> buckets() const { return buckets_; }
  uint32_t object_count() const { return object_count_; }

  bool contains(uint32_t object) const {
    return (blocks_[object / objects_per_block].occupied >> object % objects_per_block & 1) != 0;
  }
  Box box_of(uint32_t object) const;

  /// Encloses every object.
  const Box& bounds() const { return bounds_; }

  /// Of the objects that have moved since `forget_motions`.
  std::span<const MotionData> motions() const { return motions_; }
  /// Null if it has not. `object` must be one of `objects`.
  const MotionData* motion_of(const ObjectData& object) const {
    const bool has_moved =
        object.motion < motions_.size() && &objects_[motions_[object.motion].object] == &object;
    return has_moved ? &motions_[object.motion] : nullptr;
  }
  void forget_motions() { motions_.clear(); }

 private:
  void note_motion(uint32_t object, const glm::dvec3& translation);
  uint32_t find_bucket(const DrawState& state);
  void add_block(uint32_t bucket);
  void fit_block(uint32_t index);

  EditedArray<ObjectData> objects_;
  EditedArray<BoxBlock> boxes_;
  EditedArray<BlockData> blocks_;
  std::vector<Bucket> buckets_;
  std::map<DrawState, uint32_t> bucket_of_;
  std::vector<MotionData> motions_;
  uint32_t object_count_ = 0;
  std::vector<Box> block_bounds_;  // Exact, so that `bounds_` does not depend on the grouping.
  Box bounds_;
  ObjectChanges changes_;
};

}  // namespace diorama::render
