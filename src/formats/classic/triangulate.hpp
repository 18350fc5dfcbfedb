#pragma once

#include <span>
#include <vector>

#include <glm/vec3.hpp>

#include "formats/budget.hpp"

namespace diorama {

/// Replaces `corners` with three positions in `polygon` for each of its triangles, wound as it is.
/// It may be concave or warped, or reach its holes by doubled edges. One that crosses itself still
/// gives `polygon.size() - 2` triangles.
void triangulate(std::span<const glm::vec3> polygon, Budget& budget,
                 std::vector<uint32_t>& corners);

}  // namespace diorama
