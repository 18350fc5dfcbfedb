#pragma once

#include <glm/gtc/quaternion.hpp>

#include "formats/fbx/takes.hpp"

namespace diorama::fbx {

/// `order` is FBX's number for it, from XYZ to ZYX. The first axis turns first.
glm::dquat from_euler(const glm::dvec3& degrees, int order = 0);

/// The values of all properties at one time of a take, or by default as they were saved.
class Moment {
 public:
  Moment() = default;
  Moment(const Take& take, double time) : take_(&take), time_(time) {}

  glm::dvec3 vector(const Object& object, std::string_view name, double fallback = 0) const;
  double number(const Object& object, std::string_view name, double fallback = 0) const {
    return vector(object, name, fallback).x;
  }

  /// A model's own rotation, whose layers may blend as quaternions.
  glm::dquat rotation(const Object& model, int order) const;

 private:
  std::span<const Track> tracks_of(const Object& object) const;
  /// A track's own value. Components that it leaves alone take `neutral`.
  glm::dvec3 value_of(const Track& track, const glm::dvec3& neutral) const;
  double weight_of(const Object& layer) const;
  glm::dvec3 blend(const Track& track, const glm::dvec3& below) const;

  const Take* take_ = nullptr;
  double time_ = 0;
};

}  // namespace diorama::fbx
