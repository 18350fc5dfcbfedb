#pragma once

#include <absl/container/flat_hash_map.h>

#include "diorama/options.hpp"
#include "plan/scene/mesh_store.hpp"

namespace diorama::render {

/// One primitive of one node, to be posed.
struct PoseTask {
  const Geometry* posed = nullptr;
  uint32_t first_joint = 0;
  uint32_t first_weight = 0;
};

/// The posing that the back end has yet to do.
struct PoseWork {
  std::vector<PoseTask> tasks;
  BulkVector<JointData> joints;
  std::vector<float> weights;
  SkinningMethod method = SkinningMethod::linear;
};

/// How a shot wants nodes to be followed.
struct MotionRules {
  SkinningMethod skinning = SkinningMethod::linear;
  /// No short cut may lose how a surface has moved since the last picture.
  bool keeps_all_motion = false;
};

/// The slots of nodes, each sorted and distinct.
struct PoseChanges {
  std::vector<uint32_t> replaced;  ///< They have other parts.
  std::vector<uint32_t> moved;
};

/// Gives each shown node that is skinned or morphed a copy of its geometry, which the back end
/// poses and every pass then treats like any other. A node is posed again only when its weights or
/// its joints change.
class PoseStore {
 public:
  explicit PoseStore(MeshStore& meshes) : meshes_(meshes) {}

  /// `changed_meshes` are the slots of those whose parts changed.
  PoseChanges update(const Scene& scene, std::span<const uint32_t> changed_meshes,
                     const MotionRules& rules);

  const MeshStore& meshes() const { return meshes_; }

  /// What the node in `slot` draws, and where, whether it is posed or not.
  std::span<const Part> parts(uint32_t slot, MeshId mesh) const;
  const Affine& world(const Hierarchy& nodes, uint32_t slot) const;

  /// Doing it twice does no harm.
  const PoseWork& work() const { return work_; }
  /// The work is part of a finished picture.
  void forget_work();

 private:
  struct Pose {
    MeshId mesh;
    SkinId skin;  // Null if it is only morphed.
    Affine world;
    std::vector<Part> parts;
    std::vector<std::shared_ptr<Geometry>> copies;  // Of each part; null for a rigid one.
    bool was_drawn = false;
    bool is_pending = false;
  };

  bool fit(const Scene& scene, uint32_t slot, std::span<const uint32_t> changed_meshes);
  std::vector<uint32_t> find_affected(std::span<const uint32_t> slots) const;
  Pose make_pose(MeshId mesh, SkinId skin);
  void find_joint_users(const Scene& scene);
  void queue(uint32_t slot);
  void plan_work(const Scene& scene);
  void fill_tasks(const Scene& scene, uint32_t slot, size_t task);

  MeshStore& meshes_;
  absl::flat_hash_map<uint32_t, Pose> poses_;                         // By slot.
  absl::flat_hash_map<uint32_t, std::vector<uint32_t>> joint_users_;  // Likewise.
  std::vector<uint32_t> pending_;
  PoseWork work_;
  bool poses_at_rest_ = false;  // Also nodes whose weights are all 0.
  uint32_t slot_count_ = 0;
  ChangeLog::Cursor edit_cursor_;
  ChangeLog::Cursor move_cursor_;
  ChangeLog::Cursor skin_cursor_;
};

}  // namespace diorama::render
