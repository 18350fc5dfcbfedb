#pragma once

#include "plan/ambient/link_grid.hpp"

namespace diorama::render {

/// For each node, 1 if a line from it in `direction` leaves the grid by open links, and otherwise
/// 0.
std::vector<uint8_t> find_open_nodes(const LinkGrid& grid, const glm::vec3& direction);

/// Each node's view of the sky, as linear spherical harmonics: the means over 192 directions of
/// each open one, and in w of 1 for each. A surface's cosine-weighted open share is w + 2 *
/// dot(xyz, normal).
std::vector<glm::vec4> find_sky_views(const LinkGrid& grid);

}  // namespace diorama::render
