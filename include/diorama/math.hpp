#pragma once

#include <limits>

#include <glm/common.hpp>
#include <glm/ext/quaternion_float.hpp>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

// Space is glTF's: right-handed, +Y up, in metres. Angles are in radians. Positions are doubles,
// because survey and CAD files lie millions of units from the origin.

#pragma GCC visibility push(default)
namespace diorama {

/// Maps a point `p` to `linear * p + translation`.
struct Affine {
  glm::mat3 linear{1.0F};
  glm::dvec3 translation{0.0};  ///< In metres.

  friend bool operator==(const Affine&, const Affine&) = default;
};

inline glm::dvec3 operator*(const Affine& affine, const glm::dvec3& point) {
  return glm::dmat3(affine.linear) * point + affine.translation;
}

/// Applies `inner`, then `outer`.
inline Affine operator*(const Affine& outer, const Affine& inner) {
  return {outer.linear * inner.linear, outer * inner.translation};
}

/// The result is not finite if `affine` flattens space.
Affine inverse(const Affine& affine);

/// Whether `affine` turns right-handed shapes into left-handed ones.
bool is_mirroring(const Affine& affine);

/// An affine map in the parts that people edit: scale and shear, then rotation, then translation.
struct Transform {
  glm::dvec3 translation{0.0};                 ///< In the parent's units.
  glm::quat rotation{1.0F, 0.0F, 0.0F, 0.0F};  ///< Of unit length. glm's order is w, x, y, z.
  glm::vec3 scale{1.0F};                       ///< Factors; a negative one mirrors.
  /// What y adds to x, z to x, and z to y: the entries above `scale` in a triangular matrix.
  glm::vec3 shear{0.0F};

  friend bool operator==(const Transform&, const Transform&) = default;
};

/// Multiplies the parts together.
Affine to_affine(const Transform& transform);

/// Splits any finite map into its parts. A mirroring map gets a negative `scale.x`, and shear
/// that is mere rounding error becomes zero.
Transform to_transform(const Affine& affine);

/// An axis-aligned box, in the units of its space. The default one is empty.
struct Box {
  glm::dvec3 min{std::numeric_limits<double>::infinity()};
  glm::dvec3 max{-std::numeric_limits<double>::infinity()};

  bool empty() const { return min.x > max.x; }
  glm::dvec3 center() const { return (min + max) * 0.5; }
  glm::dvec3 size() const { return max - min; }

  /// These grow it just enough.
  void include(const glm::dvec3& point) { include(Box{point, point}); }
  void include(const Box& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }

  friend bool operator==(const Box&, const Box&) = default;
};

/// The smallest axis-aligned box around the transformed `box`.
Box operator*(const Affine& affine, const Box& box);

}  // namespace diorama
#pragma GCC visibility pop
