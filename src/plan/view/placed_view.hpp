#pragma once

#include "diorama/view.hpp"
#include "shading/frame_data.h"

namespace diorama::render {

/// A double as the sum of two floats.
struct SplitPosition {
  explicit SplitPosition(const glm::dvec3& position);

  glm::vec3 high;
  glm::vec3 low;
};

/// A view of some size, with its matrices.
struct PlacedView {
  glm::dvec3 position{0.0};
  ViewData data{};
  glm::vec3 axis{0.0F, 0.0F, -1.0F};

  glm::uvec2 size() const { return data.resolution; }
  const glm::vec3& forward() const { return axis; }
  /// Of the steps through the picture's corners that lead one unit along the view.
  float longest_ray() const;
  /// What a pixel spans at a distance of 1 in the picture's corners, where perspective makes it
  /// least.
  float corner_pixel_size() const;
};

bool operator==(const PlacedView& a, const PlacedView& b);

/// Finds the matrices and the frustum of `view`, with reversed depth. `scene_bounds` sets the
/// planes that the camera leaves open. Throws `Error` if the lens or the pose is impossible.
PlacedView place_view(const View& view, glm::uvec2 resolution, const Box& scene_bounds);

/// The same field of view in another number of pixels.
PlacedView resized(PlacedView view, glm::uvec2 resolution);

/// A view whose pixels look at points `offset` pixels from their centres.
PlacedView jittered(PlacedView view, glm::vec2 offset);

Reprojection reproject(const PlacedView& view, const PlacedView& earlier);

/// Points that cover the unit square evenly however many are taken, starting from its corner.
glm::vec2 spread_point(uint32_t index);

}  // namespace diorama::render
