#pragma once

#include <cstdint>
#include <span>

#include <glm/vec3.hpp>

namespace diorama::detail {

/// The largest distance from any of `points` to the triangles that `indices` makes of them, or
/// `least` if that is more. It is quickest where points and triangles run in a like order.
float farthest_from_surface(std::span<const glm::vec3> points, std::span<const uint32_t> indices,
                            float least);

}  // namespace diorama::detail
