#pragma once

#include "diorama/mesh.hpp"

namespace diorama::inspect {

/// Keeps the points below it, whose `height` is negative.
struct Plane {
  double height(const glm::dvec3& point) const { return glm::dot(normal, point) + offset; }

  /// The share of the way from a kept point to a removed one at which it lies.
  double crossing(const glm::vec3& kept, const glm::vec3& removed) const {
    return height(kept) / (height(kept) - height(removed));
  }

  glm::dvec3 normal{0.0};
  double offset = 0.0;

  friend bool operator==(const Plane&, const Plane&) = default;
};

/// Every triangle on an edge gets the same bits from this, and so does a cap.
inline glm::vec3 point_between(const glm::vec3& kept, const glm::vec3& removed, double share) {
  return glm::mix(glm::dvec3(kept), glm::dvec3(removed), share);
}

/// What is left of a valid primitive that cannot deform. One with nothing above the plane comes
/// back as it is, and one with nothing left has no positions. Points and splats go by their
/// centres.
Primitive clip(const Primitive& primitive, const Plane& plane);

}  // namespace diorama::inspect
