#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// Stands for the distance of nothing, as in the shaders.
inline constexpr float no_distance = 1e18F;

/// The distance along the view of the nearest opaque surface or glass at each pixel's first sample.
const Plane<float>& find_distances(const Frame& frame, const VisibilityBuffer& buffer);

inline float pixel_width(const ViewData& view, float distance) {
  return view.pixel_size.x + view.pixel_size.y * distance;
}

inline glm::vec3 point_at(const ViewData& view, glm::vec2 pixel, float distance) {
  return view.start_from_pixel * glm::vec3(pixel, 1) +
         view.ray_from_pixel * glm::vec3(pixel, 1) * distance;
}

}  // namespace diorama::render::native
