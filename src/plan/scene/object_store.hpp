#pragma once

#include "diorama/overlay.hpp"
#include "plan/scene/object_blocks.hpp"
#include "plan/scene/pose_store.hpp"

namespace diorama::render {

struct SelectedObjects {
  /// For each block, a bit for each object with faces; or none, if there is no such object.
  std::vector<uint32_t> words;
  Box others;  ///< Around the lines and points, whose outlines would run together.
};

/// Mirrors a scene's nodes as objects, one for each part of each shown node. An edit costs time in
/// proportion to the nodes that it touches. Once half of them have come or gone, all are sorted
/// into compact blocks again.
class ObjectStore {
 public:
  explicit ObjectStore(const PoseStore& poses) : poses_(poses) {}

  /// `changed_meshes` are the slots of those whose parts changed.
  ObjectChanges update(const Hierarchy& nodes, std::span<const uint32_t> changed_meshes,
                       const PoseChanges& posed, const MotionRules& rules);

  /// Those that the overlay outlines.
  SelectedObjects find_objects(const Hierarchy& nodes, const Overlay& overlay) const;

  /// What an object shows.
  const Part& part_of(uint32_t object) const {
    return parts_of(blocks_.objects()[object].node)[links_[object].part];
  }

  const ObjectBlocks& blocks() const { return blocks_; }
  void forget_motions() { blocks_.forget_motions(); }

 private:
  static constexpr uint32_t none = UINT32_MAX;

  /// What decides which objects a node has. A node that is not shown has no mesh.
  struct Membership {
    MeshId mesh;
    bool mirrored = false;

    friend bool operator==(const Membership&, const Membership&) = default;
  };
  struct NodeEntry {
    Membership membership;
    uint32_t first_object = none;
    uint32_t previous_user = none;  // Of the same mesh.
    uint32_t next_user = none;
  };
  struct ObjectLink {
    uint32_t part = 0;
    uint32_t next = none;  // Of the same node.
  };

  Membership membership_of(const Hierarchy& nodes, uint32_t slot) const;
  std::span<const Part> parts_of(uint32_t slot) const {
    return poses_.parts(slot, entries_[slot].membership.mesh);
  }
  bool any_stays(std::vector<uint32_t> regrouped) const;
  void rebuild(const Hierarchy& nodes);
  void join(uint32_t slot, const Membership& membership);
  void leave(uint32_t slot);
  void add_object(uint32_t slot, uint32_t part);
  void place(const Hierarchy& nodes, uint32_t slot);

  const PoseStore& poses_;
  ObjectBlocks blocks_;
  BulkVector<NodeEntry> entries_;      // By slot.
  std::vector<uint32_t> first_users_;  // By mesh slot.
  BulkVector<ObjectLink> links_;       // By object.
  size_t churn_ = 0;                   // The nodes that came or went since the last rebuild.
  ChangeLog::Cursor edit_cursor_;
  ChangeLog::Cursor move_cursor_;
};

}  // namespace diorama::render
