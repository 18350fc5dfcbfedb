#pragma once

#include "vulkan/drawing/scene_draws.hpp"
#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

/// The `MotionData` of the objects that have moved since the last picture.
struct Motions {
  graph::BufferRef buffer;  ///< Null if there are none.
  uint32_t count = 0;
};

Motions add_motions(const Frame& frame);

/// For each pixel, the way from its surface to where that was in the last picture. The camera's own
/// motion is left out, so this is null unless the history follows objects that have moved. `phases`
/// drew `surfaces`.
graph::ImageRef add_motion(const Frame& frame, std::span<const DrawLists> phases,
                           const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
