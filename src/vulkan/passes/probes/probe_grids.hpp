#pragma once

#include "diorama/math.hpp"
#include "vulkan/lighting/probe_data.h"

namespace diorama::render::vulkan {

/// Lays a grid of at most about `budget` probes over `bounds`. While its spacing is wider than a
/// room, finer grids follow around the camera. There is none if `bounds` has no size.
ProbeVolume lay_out_probes(const Box& bounds, const glm::dvec3& camera, uint32_t budget);

}  // namespace diorama::render::vulkan
