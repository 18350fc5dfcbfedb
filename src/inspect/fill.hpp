#pragma once

#include "inspect/outline.hpp"

namespace diorama::inspect {

/// Triangulates the region that loops wind around anticlockwise; clockwise ones are holes. The
/// triangles' corners are places in `ends`, and there are no others, so no crack opens along the
/// outline. A segment that crosses another is bent through that one's end.
std::vector<glm::uvec3> fill_outline(const Outline& ends);

}  // namespace diorama::inspect
