#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>
#include <vector>

#include "diorama/mesh.hpp"

// Every shape is indexed triangles with positions, normals and one set of texture coordinates.

namespace diorama::demo {

inline constexpr float pi = std::numbers::pi_v<float>;
inline constexpr float degree = pi / 180;

/// Where a turn of `angle` about +Y takes the point (`radius`, `height`, 0).
inline glm::vec3 polar(float radius, float angle, float height = 0.0F) {
  return {radius * std::cos(angle), height, -radius * std::sin(angle)};
}

/// Turns by `angle` about `axis`, then moves to `position`.
Transform at(const glm::vec3& position, float angle = 0.0F, const glm::vec3& axis = {0, 1, 0});

/// A line through points of the XY plane.
using Curve = std::vector<glm::vec2>;

/// Replaces each corner with an arc of `steps` segments that starts up to `reach` before it.
Curve rounded(const Curve& curve, float reach, uint32_t steps = 3);

/// Spins `profile` about +Y, with smooth normals. It runs from the top down, and x is the radius.
/// u goes round and v goes along the profile.
Primitive lathe(const Curve& profile, uint32_t segments);

/// u is longitude and v is latitude, from the north pole at +Y.
Primitive sphere(float radius, uint32_t segments);

/// A closed cylinder about +Y with softened edges.
Primitive cylinder(float radius, float bottom, float top, uint32_t segments = 24);

/// A round rod along `path`, with open ends.
Primitive rod(const Curve& path, float radius);

/// The radius at which a gear meets its partner. All gears have teeth of one size.
float pitch_radius(uint32_t teeth);

/// A wheel about +Y, centred on the origin, with a tooth on +X. Large ones have spokes.
Primitive gear(uint32_t teeth);

/// `transform` must not scale.
Primitive moved(Primitive shape, const Transform& transform);

Primitive joined(std::span<const Primitive> shapes);

/// Projects the texture from above onto a square that reaches `radius` from the axis.
Primitive mapped_from_above(Primitive shape, float radius);

}  // namespace diorama::demo
