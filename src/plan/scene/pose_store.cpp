#include "plan/scene/pose_store.hpp"

#include "base/parallel.hpp"
#include "plan/scene/changed_slots.hpp"
#include "plan/scene/posing.hpp"

namespace diorama::render {

PoseChanges PoseStore::update(const Scene& scene, std::span<const uint32_t> changed_meshes,
                              const MotionRules& rules) {
  if (poses_.empty() && !meshes_.geometry().has_rigs()) return {};
  slot_count_ = std::max(slot_count_, scene.nodes.slot_count());
  const std::vector<uint32_t> touched =
      united(changed_slots(scene.nodes.changes(), edit_cursor_, slot_count_),
             changed_slots(scene.nodes.moves(), move_cursor_, slot_count_));
  const auto skins = scene.skins.changes().read(skin_cursor_);
  const bool rules_changed = work_.method != rules.skinning ||
                             poses_at_rest_ != rules.keeps_all_motion || !skins || !skins->empty();
  work_.method = rules.skinning;
  poses_at_rest_ = rules.keeps_all_motion;

  PoseChanges changes;
  const bool meshes_changed = !changed_meshes.empty();
  for (const uint32_t slot : rules_changed || meshes_changed ? slots_below(slot_count_) : touched) {
    if (fit(scene, slot, changed_meshes)) changes.replaced.push_back(slot);
  }
  if (rules_changed || !changes.replaced.empty()) find_joint_users(scene);

  changes.moved =
      united(find_affected(rules_changed ? slots_below(slot_count_) : touched), changes.replaced);
  if (changes.moved.empty()) return changes;
  for (const uint32_t slot : changes.moved) queue(slot);
  plan_work(scene);
  return changes;
}

/// The posed nodes that are among `slots`, or have a joint among them.
std::vector<uint32_t> PoseStore::find_affected(std::span<const uint32_t> slots) const {
  std::vector<uint32_t> affected;
  for (const uint32_t slot : slots) {
    if (poses_.contains(slot)) affected.push_back(slot);
    const auto users = joint_users_.find(slot);
    if (users == joint_users_.end()) continue;
    for (const uint32_t user : users->second) {
      if (affected.empty() || affected.back() != user) affected.push_back(user);
    }
  }
  return distinct(std::move(affected));
}

/// Makes, replaces or drops the node's pose, and returns whether it did.
bool PoseStore::fit(const Scene& scene, uint32_t slot, std::span<const uint32_t> changed_meshes) {
  const NodeId node = scene.nodes.id_at(slot);
  const MeshId mesh = node ? scene.nodes[node].mesh : MeshId();
  if (!meshes_.contains(mesh) || !scene.nodes.shown(node)) return poses_.erase(slot) > 0;

  const bool is_skinned =
      work_.method != SkinningMethod::bind_pose && skin_of(scene, node) != nullptr;
  const SkinId skin = is_skinned ? scene.nodes[node].skin : SkinId();
  // A pose outlasts its weights, so that passing through zero is a motion like any other.
  const auto found = poses_.find(slot);
  if (found != poses_.end() && found->second.mesh == mesh && found->second.skin == skin &&
      !std::ranges::binary_search(changed_meshes, mesh.slot)) {
    return false;
  }
  const bool had_pose = poses_.erase(slot) > 0;
  const auto has_targets = [](const Part& part) { return !part.geometry->rig.targets.empty(); };
  const bool may_morph = poses_at_rest_ && std::ranges::any_of(meshes_.parts(mesh), has_targets);
  if (!is_skinned && !is_morphed(scene, node) && !may_morph) return had_pose;
  poses_.emplace(slot, make_pose(mesh, skin));
  return true;
}

PoseStore::Pose PoseStore::make_pose(MeshId mesh, SkinId skin) {
  Pose pose{mesh, skin};
  for (Part part : meshes_.parts(mesh)) {
    std::shared_ptr<Geometry>& copy = pose.copies.emplace_back();
    if (part.geometry->needs.rig)
      part.geometry = copy = meshes_.geometry().make_posed_copy(part.geometry);
    pose.parts.push_back(std::move(part));
  }
  return pose;
}

void PoseStore::find_joint_users(const Scene& scene) {
  joint_users_.clear();
  for (const auto& [slot, pose] : poses_) {
    if (!pose.skin) continue;
    for (const NodeId joint : scene.skins[pose.skin].joints)
      joint_users_[joint.slot].push_back(slot);
  }
}

void PoseStore::queue(uint32_t slot) {
  const auto found = poses_.find(slot);
  if (found == poses_.end() || std::exchange(found->second.is_pending, true)) return;
  pending_.push_back(slot);
  if (!found->second.was_drawn) return;
  for (const std::shared_ptr<Geometry>& copy : found->second.copies) {
    if (!copy) continue;
    copy->side ^= 1;
    copy->has_earlier_pose = true;
  }
}

void PoseStore::plan_work(const Scene& scene) {
  pending_ = distinct(std::move(pending_));
  std::erase_if(pending_, [&](uint32_t slot) { return !poses_.contains(slot); });
  work_.tasks.clear();
  uint32_t joints = 0;
  uint32_t weights = 0;
  std::vector<size_t> first_tasks;
  for (const uint32_t slot : pending_) {
    first_tasks.push_back(work_.tasks.size());
    const Pose& pose = poses_.at(slot);
    for (size_t part = 0; part < pose.parts.size(); ++part) {
      if (!pose.copies[part]) continue;
      const Geometry& source = *meshes_.parts(pose.mesh)[part].geometry;
      work_.tasks.push_back({pose.copies[part].get(), joints, weights});
      joints += source.rig.joints.size();
      weights += source.rig.targets.size();
    }
  }
  work_.joints.resize(joints);
  work_.weights.assign(weights, 0);

  constexpr size_t poses_per_task = 64;
  parallel_chunks(pending_.size(), poses_per_task, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) fill_tasks(scene, pending_[i], first_tasks[i]);
  });
}

void PoseStore::fill_tasks(const Scene& scene, uint32_t slot, size_t task) {
  Pose& pose = poses_.at(slot);
  const NodeId node = scene.nodes.id_at(slot);
  std::optional<SkinPose> skin;
  if (pose.skin) skin.emplace(scene.nodes, scene.skins[pose.skin], node);
  pose.world = skin ? skin->world() : scene.nodes.world(node);
  const std::span<const float> weights = weights_of(scene, node);

  for (size_t part = 0; part < pose.parts.size(); ++part) {
    if (!pose.copies[part]) continue;
    const Geometry& source = *meshes_.parts(pose.mesh)[part].geometry;
    const PoseTask& planned = work_.tasks[task++];
    std::copy_n(weights.begin(), std::min(weights.size(), source.rig.targets.size()),
                work_.weights.begin() + planned.first_weight);
    ++pose.copies[part]->pose;
    pose.copies[part]->origin = skin ? glm::dvec3(0) : source.origin;
    pose.copies[part]->bounds =
        pose_rig(source, weights, skin ? &*skin : nullptr, work_.method,
                 std::span(work_.joints).subspan(planned.first_joint, source.rig.joints.size()));
  }
}

std::span<const Part> PoseStore::parts(uint32_t slot, MeshId mesh) const {
  const auto found = poses_.empty() || !mesh ? poses_.end() : poses_.find(slot);
  return found != poses_.end() ? found->second.parts : meshes_.parts(mesh);
}

const Affine& PoseStore::world(const Hierarchy& nodes, uint32_t slot) const {
  const auto found = poses_.empty() ? poses_.end() : poses_.find(slot);
  return found != poses_.end() ? found->second.world : nodes.world(nodes.id_at(slot));
}

void PoseStore::forget_work() {
  for (const uint32_t slot : std::exchange(pending_, {})) {
    Pose& pose = poses_.at(slot);
    pose.was_drawn = true;
    pose.is_pending = false;
    for (const std::shared_ptr<Geometry>& copy : pose.copies) {
      if (copy) copy->has_earlier_pose = false;
    }
  }
  work_.tasks.clear();
}

}  // namespace diorama::render
