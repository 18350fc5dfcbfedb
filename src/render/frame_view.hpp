#pragma once

#include "diorama/view.hpp"
#include "graph/graph.hpp"
#include "render/frame_data.h"

namespace diorama::render {

/// A double as the sum of two floats.
struct SplitPosition {
  explicit SplitPosition(const glm::dvec3& position);

  glm::vec3 high;
  glm::vec3 low;
};

/// The matrices and the frustum of `view`, with reversed depth. `scene_bounds` sets the planes
/// that the camera leaves open. Throws `Error` if the lens or the pose is impossible.
ViewData make_view_data(const View& view, glm::uvec2 resolution, const Box& scene_bounds);

/// A view as passes see it.
struct FrameView {
  glm::dvec3 position;
  ViewData data;
  graph::BufferRef uniforms;  ///< Holds `data`, for `view_slot`.

  glm::vec3 forward() const {
    return data.ray_from_pixel * glm::vec3(glm::vec2(data.resolution) * 0.5F, 1);
  }

  /// An image of the picture's size.
  gpu::ImageDesc target(VkFormat format,
                        VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT) const {
    return {.format = format,
            .width = data.resolution.x,
            .height = data.resolution.y,
            .samples = samples};
  }
};

FrameView add_view(graph::Graph& graph, const View& view, glm::uvec2 resolution,
                   const Box& scene_bounds);

/// The same field of view in another number of pixels.
FrameView resized(graph::Graph& graph, FrameView view, glm::uvec2 resolution);

/// A view whose pixels look at points `offset` pixels from their centres.
FrameView jittered(graph::Graph& graph, FrameView view, glm::vec2 offset);

Reprojection reproject(const FrameView& view, const FrameView& earlier);

/// Points that cover the unit square evenly however many are taken, starting from its corner.
glm::vec2 spread_point(uint32_t index);

}  // namespace diorama::render
