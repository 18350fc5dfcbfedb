#pragma once

#include <array>

#include "diorama/scene.hpp"

namespace diorama {

/// Six directions are enough for a box, and for the sides of a view.
using Directions = std::array<glm::dvec3, 6>;
using Reach = std::array<double, 6>;

/// For each direction, the largest dot product with any point of the subject, or minus infinity
/// if it has none.
Reach reach(const Box& box, const Directions& directions);

/// The same over the finite vertices of the shown meshes. Boxes rule out most nodes, so only the
/// outermost ones have their vertices visited.
Reach reach(const Scene& scene, const Directions& directions);

/// The same over the bodies of the shown splats, out to two standard deviations.
Reach reach_of_splats(const Scene& scene, const Directions& directions);

}  // namespace diorama
