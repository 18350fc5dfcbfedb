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

/// At a distance d along the view, a pixel is x + y * d wide.
glm::vec2 pixel_size(const ViewData& view);

/// A view as passes see it.
struct FrameView {
  glm::dvec3 position;
  ViewData data;
  graph::BufferRef uniforms;  ///< Holds `data`, for `view_slot`.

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

}  // namespace diorama::render
