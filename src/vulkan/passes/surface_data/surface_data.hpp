#pragma once

#include "vulkan/drawing/data_targets.hpp"
#include "vulkan/frame/frame.hpp"

namespace diorama::render::vulkan {

/// Culls and draws the scene once more, with no anti-aliasing, for the data that the plan wants.
SurfaceData add_surface_data(const Frame& frame);

}  // namespace diorama::render::vulkan
