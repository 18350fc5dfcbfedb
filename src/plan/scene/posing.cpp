#include "plan/scene/posing.hpp"

#include <glm/gtc/quaternion.hpp>

namespace diorama::render {
namespace {

JointData pack_joint(const Affine& matrix) {
  const glm::mat3 rows = glm::transpose(matrix.linear);
  const glm::vec3 last = matrix.translation;
  return {.matrix = {{rows[0], last.x}, {rows[1], last.y}, {rows[2], last.z}},
          .rotation = {0, 0, 0, 1},
          .dual = glm::vec4(0)};
}

/// Dual quaternions are rigid, so any scale comes first, about the joint's `pivot` (Kavan et al.,
/// Geometric Skinning with Approximate Dual Quaternion Blending, 2008).
JointData pack_dual_joint(const Affine& matrix, const glm::dvec3& pivot) {
  const glm::quat rotation = to_transform(matrix).rotation;
  const glm::mat3 turn = glm::mat3_cast(rotation);
  const glm::mat3 stretch = glm::transpose(turn) * matrix.linear;
  const glm::vec3 shift = matrix * pivot - glm::dmat3(turn) * pivot;
  const glm::quat dual = glm::quat(0, 0.5F * shift) * rotation;

  JointData joint = pack_joint({stretch, pivot - glm::dmat3(stretch) * pivot});
  joint.rotation = {rotation.x, rotation.y, rotation.z, rotation.w};
  joint.dual = {dual.x, dual.y, dual.z, dual.w};
  return joint;
}

Box morph_offsets(const Rig& rig, std::span<const float> weights) {
  Box sum{glm::dvec3(0), glm::dvec3(0)};
  for (size_t i = 0; i < std::min(weights.size(), rig.targets.size()); ++i) {
    const glm::dvec3 one = rig.targets[i].min * double{weights[i]};
    const glm::dvec3 other = rig.targets[i].max * double{weights[i]};
    sum = {sum.min + glm::min(one, other), sum.max + glm::max(one, other)};
  }
  return sum;
}

/// Where the points of `box` may lie, turned any way about `center`.
Box swept(const Box& box, const glm::dvec3& center) {
  if (box.empty()) return {};
  const double radius = glm::length(glm::max(box.max - center, center - box.min));
  return {center - radius, center + radius};
}

}  // namespace

// A linear blend lies between the places that its joints would each give it. A blend of dual
// quaternions swings about a joint instead.
Box pose_rig(const Geometry& geometry, std::span<const float> weights, const SkinPose* skin,
             SkinningMethod method, std::span<JointData> joints) {
  const Box offsets = morph_offsets(geometry.rig, weights);
  const auto morphed = [&](const Box& box) {
    return Box{box.min + offsets.min - geometry.origin, box.max + offsets.max - geometry.origin};
  };
  Box bounds;
  for (size_t i = 0; i < joints.size(); ++i) {
    const auto& [number, moved, shared] = geometry.rig.joints[i];
    Affine matrix;
    if (skin != nullptr) matrix = skin->joint(number) * Affine{.translation = geometry.origin};
    bounds.include(matrix * morphed(moved));
    if (skin != nullptr && method == SkinningMethod::dual_quaternion) {
      const glm::dvec3 pivot = skin->bind_position(number) - geometry.origin;
      joints[i] = pack_dual_joint(matrix, pivot);
      bounds.include(swept(matrix * morphed(shared), matrix * pivot));
    } else {
      joints[i] = pack_joint(matrix);
    }
  }
  return bounds;
}

}  // namespace diorama::render
