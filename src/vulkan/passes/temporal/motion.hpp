#pragma once

#include "vulkan/drawing/scene_draws.hpp"
#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

/// For each pixel, the way from its surface to where that was in the last picture. The camera's own
/// motion is left out, so this is null unless the history follows objects that have moved. `phases`
/// drew `surfaces`.
graph::ImageRef add_motion(const Frame& frame, std::span<const DrawLists> phases,
                           const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
