#pragma once

#include <algorithm>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "diorama/math.hpp"

namespace diorama::physics {

/// The axis times the angle.
inline glm::dvec3 to_vector(glm::dquat rotation) {
  if (rotation.w < 0) rotation = -rotation;
  const glm::dvec3 axis(rotation.x, rotation.y, rotation.z);
  const double sine = glm::length(axis);
  return sine > 0 ? axis * (2 * std::atan2(sine, rotation.w) / sine) : axis;
}

inline glm::dquat to_rotation(const glm::dvec3& vector) {
  const double angle = glm::length(vector);
  return angle > 0 ? glm::angleAxis(angle, vector / angle) : glm::dquat(1, 0, 0, 0);
}

/// How far a bone is from the clip's pose, in its parent's space, and how fast that changes.
struct Offset {
  glm::dvec3 value{0.0};
  glm::dvec3 rate{0.0};

  void set(const glm::dvec3& next, double seconds) {
    if (seconds > 0) rate = (next - value) / seconds;
    value = next;
  }

  /// A critically damped spring, which starts with the velocity that the offset has.
  void decay(double seconds, double recovery_time) {
    const double pace = 6 / recovery_time;
    const glm::dvec3 slope = rate + value * pace;
    value = (value + slope * seconds) * std::exp(-pace * seconds);
    rate = (rate - slope * (pace * seconds)) * std::exp(-pace * seconds);
  }
};

/// What a ragdoll adds to the clip's pose of one bone.
struct BoneState {
  Transform clip;
  Transform written;
  Offset turn;
  Offset shift;
  bool is_simulated = false;
  double recovery_left = 0.0;

  /// Whatever differs from what was written there is the clip's doing.
  void read_clip(const Transform& local) {
    clip = {local.translation == written.translation ? clip.translation : local.translation,
            local.rotation == written.rotation ? clip.rotation : local.rotation, local.scale,
            local.shear};
  }

  void recover(double seconds, double recovery_time) {
    recovery_left = std::max(recovery_left - seconds, 0.0);
    for (Offset* offset : {&turn, &shift}) {
      if (recovery_left > 0) {
        offset->decay(seconds, recovery_time);
      } else {
        *offset = {};
      }
    }
  }

  Transform with_offset() const {
    Transform local = clip;
    if (turn.value != glm::dvec3(0))
      local.rotation = glm::normalize(to_rotation(turn.value) * glm::dquat(clip.rotation));
    local.translation += shift.value;
    return local;
  }
};

}  // namespace diorama::physics
