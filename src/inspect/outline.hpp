#pragma once

#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

namespace diorama::inspect {

/// The start and the end of each of some segments, in any order. They lie in a plane, which is seen
/// along z.
using Outline = std::vector<glm::vec3>;

/// Twice the area of a triangle; positive if it runs anticlockwise.
inline double turn(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Adds a segment from each loose end to the nearest loose start, so that all form loops.
void close_gaps(Outline& outline);

/// Gives segments that cross a common corner there. It gives up on a tangle with several times as
/// many crossings as segments.
void split_crossings(Outline& outline);

}  // namespace diorama::inspect
