#pragma once

#include <glm/gtc/quaternion.hpp>

#include "diorama/ragdoll.hpp"

namespace diorama::physics {

/// A rotation, and then a translation.
struct Rigid {
  glm::dquat rotation{1.0, 0.0, 0.0, 0.0};
  glm::dvec3 translation{0.0};

  glm::dvec3 operator*(const glm::dvec3& point) const { return rotation * point + translation; }
  Rigid operator*(const Rigid& inner) const {
    return {rotation * inner.rotation, *this * inner.translation};
  }
  Rigid inverse() const {
    return {glm::conjugate(rotation), glm::conjugate(rotation) * -translation};
  }
  friend bool operator==(const Rigid&, const Rigid&) = default;
};

/// Where a node lies in the world, without its scale.
Rigid frame_of(const Hierarchy& nodes, NodeId node);

struct Bone {
  NodeId node;
  std::optional<size_t> parent;  ///< The nearest bone above it.
  Capsule capsule;               ///< In its node's frame.
  bool is_solid = true;          ///< One that moves no vertex of the skin's meshes hits nothing.
};

struct Skeleton {
  std::vector<Bone> bones;  ///< Parents first.
  Box bounds;               ///< Of the solid capsules, in the world.
};

/// Measures a skin in its present pose. Throws `Error` if it has no joints.
Skeleton make_skeleton(const Scene& scene, SkinId skin);

}  // namespace diorama::physics
