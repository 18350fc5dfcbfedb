#include "physics/skeleton.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "base/fail.hpp"
#include "scene/deformation.hpp"

namespace diorama::physics {
namespace {

using Points = std::vector<glm::dvec3>;

glm::dvec3 mean_of(const Points& points) {
  return std::reduce(points.begin(), points.end(), glm::dvec3(0)) /
         std::max(static_cast<double>(points.size()), 1.0);
}

std::vector<Bone> link_bones(const Hierarchy& nodes, const Skin& skin) {
  const std::set<NodeId> joints(skin.joints.begin(), skin.joints.end());
  std::vector<std::optional<size_t>> nearest_bone(nodes.slot_count());
  std::vector<Bone> bones;
  for (const NodeId node : nodes.subtree({})) {
    if (const NodeId parent = nodes.parent(node))
      nearest_bone[node.slot] = nearest_bone[parent.slot];
    if (!joints.contains(node)) continue;
    bones.push_back({node, nearest_bone[node.slot]});
    nearest_bone[node.slot] = bones.size() - 1;
  }
  return bones;
}

/// The posed vertices on which each joint has the most weight.
std::map<NodeId, Points> find_flesh(const Scene& scene, const Skin& skin) {
  std::map<NodeId, Points> flesh;
  std::vector<Influence> influences;
  for (const NodeId node : scene.nodes.ids()) {
    if (skin_of(scene, node) != &skin) continue;
    const Mesh& mesh = scene.meshes[scene.nodes[node].mesh];
    validate(mesh);
    const PosedMesh posed = posed_mesh(scene, node);
    for (size_t part = 0; part < mesh.primitives.size(); ++part) {
      const SharedArray<glm::vec3>& positions = posed.mesh.primitives[part].positions;
      for (size_t vertex = 0; vertex < positions.size(); ++vertex) {
        find_influences(mesh.primitives[part], vertex, influences);
        const glm::dvec3 point = posed.world * glm::dvec3(positions[vertex]);
        if (influences[0].joint < skin.joints.size() && std::isfinite(glm::length(point)))
          flesh[skin.joints[influences[0].joint]].push_back(point);
      }
    }
  }
  return flesh;
}

Capsule fit_capsule(const Points& points, const glm::dvec3& along) {
  const glm::dvec3 axis =
      std::isnormal(glm::length(along)) ? glm::normalize(along) : glm::dvec3(0, 1, 0);
  const glm::dvec3 center = mean_of(points);
  double low = 0;
  double high = 0;
  double radius = 0;
  for (const glm::dvec3& point : points) {
    const double height = glm::dot(point - center, axis);
    low = std::min(low, height);
    high = std::max(high, height);
    radius += glm::distance(point - center, axis * height) / static_cast<double>(points.size());
  }
  const double inset = std::min(radius, (high - low) / 2);
  return {center + axis * (low + inset), center + axis * (high - inset), radius};
}

Box box_of(const Capsule& capsule) {
  return {glm::min(capsule.from, capsule.to) - capsule.radius,
          glm::max(capsule.from, capsule.to) + capsule.radius};
}

}  // namespace

Rigid frame_of(const Hierarchy& nodes, NodeId node) {
  const Transform world = to_transform(nodes.world(node));
  return {glm::normalize(glm::dquat(world.rotation)), world.translation};
}

Skeleton make_skeleton(const Scene& scene, SkinId skin) {
  std::vector<Bone> bones = link_bones(scene.nodes, scene.skins[skin]);
  if (bones.empty()) fail("skin '{}' has no joints", scene.skins[skin].name);
  std::map<NodeId, Points> flesh = find_flesh(scene, scene.skins[skin]);
  const auto place = [&](const Bone& bone) { return scene.nodes.world(bone.node).translation; };
  std::vector<Points> tips(bones.size());
  for (const Bone& bone : bones) {
    if (bone.parent) tips[*bone.parent].push_back(place(bone));
  }

  Box all;
  for (size_t i = 0; i < bones.size(); ++i) {
    Bone& bone = bones[i];
    const auto own = flesh.find(bone.node);
    const glm::dvec3 start = place(bone);
    glm::dvec3 tip = tips[i].empty() ? start : mean_of(tips[i]);
    if (own != flesh.end()) {
      bone.capsule =
          fit_capsule(own->second, (tips[i].empty() ? mean_of(own->second) : tip) - start);
    } else {
      if (tips[i].empty() && bone.parent) tip += (start - place(bones[*bone.parent])) / 2.0;
      bone.capsule = {glm::mix(start, tip, 0.15), glm::mix(start, tip, 0.85),
                      0.15 * glm::distance(start, tip)};
      bone.is_solid = flesh.empty();
    }
    if (bone.is_solid) all.include(box_of(bone.capsule));
  }

  const double size = std::isnormal(glm::length(all.size())) ? glm::length(all.size()) : 1;
  Skeleton skeleton;
  for (Bone& bone : bones) {
    Capsule& capsule = bone.capsule;
    capsule.radius = std::max(capsule.radius, 0.005 * size);
    if (bone.is_solid) skeleton.bounds.include(box_of(capsule));
    const Rigid from_world = frame_of(scene.nodes, bone.node).inverse();
    capsule = {from_world * capsule.from, from_world * capsule.to, capsule.radius};
  }
  if (!std::isfinite(glm::length(skeleton.bounds.size())))
    fail("the joints of skin '{}' are not finite", scene.skins[skin].name);
  skeleton.bones = std::move(bones);
  return skeleton;
}

}  // namespace diorama::physics
