#pragma once

#include "vulkan/frame/frame.hpp"

namespace diorama::render::vulkan {

/// The nearest surface at each pixel's centre, and zeros where there is none.
struct SurfaceData {
  graph::ImageRef geometry;  ///< Four floats: the world's normal, and the distance along the view.
  graph::ImageRef ids;       ///< Two words: one more than the slots of its node and its material.
};

/// Culls and draws the scene once more, with no anti-aliasing. A blended surface counts where its
/// alpha reaches `least_alpha`.
SurfaceData add_surface_data(const Frame& frame, float least_alpha);

}  // namespace diorama::render::vulkan
