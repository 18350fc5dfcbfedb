#include "diorama/math.hpp"

#include <cmath>

#include <glm/gtc/quaternion.hpp>
#include <glm/matrix.hpp>

#include "base/rounding.hpp"

namespace diorama {
namespace {

/// A unit vector at right angles to the unit vector `axis`, as near to `hint` as possible.
glm::dvec3 perpendicular(const glm::dvec3& axis, const glm::dvec3& hint) {
  const glm::dvec3 rest = hint - axis * glm::dot(axis, hint);
  if (glm::length(rest) > 1e-9 * glm::length(hint)) return glm::normalize(rest);
  const glm::dvec3 other = std::abs(axis.z) < 0.9 ? glm::dvec3(0, 0, 1) : glm::dvec3(1, 0, 0);
  return glm::normalize(glm::cross(other, axis));
}

/// The direction that a rotation gives the X axis, chosen to add no shear if X has collapsed.
glm::dvec3 first_axis(const glm::dmat3& m) {
  if (glm::length(m[0]) > 0) return glm::normalize(glm::determinant(m) < 0 ? -m[0] : m[0]);
  const glm::dvec3 normal = glm::cross(m[1], m[2]);
  if (glm::length(normal) > 0) return glm::normalize(normal);
  const glm::dvec3 remaining = glm::length(m[1]) > 0 ? m[1] : m[2];
  if (glm::length(remaining) > 0) return perpendicular(glm::normalize(remaining), {1, 0, 0});
  return {1, 0, 0};
}

}  // namespace

Affine inverse(const Affine& affine) {
  // The translation must go through the very floats that are stored, or a far origin would drift.
  glm::dmat3 linear = glm::inverse(glm::dmat3(affine.linear));
  for (int column = 0; column < 3; ++column) linear[column] = round_to_float(linear[column]);
  return {linear, -(linear * affine.translation)};
}

bool is_mirroring(const Affine& affine) { return glm::determinant(glm::dmat3(affine.linear)) < 0; }

Affine to_affine(const Transform& transform) {
  const glm::mat3 r = glm::mat3_cast(transform.rotation);
  const glm::vec3& scale = transform.scale;
  const glm::vec3& shear = transform.shear;
  return {{r[0] * scale.x, r[0] * shear.x + r[1] * scale.y,
           r[0] * shear.y + r[1] * shear.z + r[2] * scale.z},
          transform.translation};
}

// A QR decomposition by Gram-Schmidt, with Q kept a proper rotation.
Transform to_transform(const Affine& affine) {
  const glm::dmat3 m(affine.linear);
  const glm::dvec3 x = first_axis(m);
  const glm::dvec3 y = perpendicular(x, glm::length(m[1]) > 0 ? m[1] : glm::cross(m[2], x));
  const glm::dvec3 z = glm::cross(x, y);
  const auto shear = [](const glm::dvec3& axis, const glm::dvec3& column) {
    const double amount = glm::dot(axis, column);
    return std::abs(amount) > 1e-6 * glm::length(column) ? amount : 0.0;
  };
  return {.translation = affine.translation,
          .rotation = glm::quat(glm::normalize(glm::quat_cast(glm::dmat3(x, y, z)))),
          .scale = {glm::dot(x, m[0]), glm::dot(y, m[1]), glm::dot(z, m[2])},
          .shear = {shear(x, m[1]), shear(x, m[2]), shear(y, m[2])}};
}

Box operator*(const Affine& affine, const Box& box) {
  if (box.empty()) return {};
  const glm::dmat3 m(affine.linear);
  const glm::dvec3 center = affine * box.center();
  const glm::dvec3 reach =
      glm::dmat3(glm::abs(m[0]), glm::abs(m[1]), glm::abs(m[2])) * (box.size() * 0.5);
  return {center - reach, center + reach};
}

}  // namespace diorama
