#pragma once

#include "graph/graph.hpp"
#include "plan/view/placed_view.hpp"
#include "vulkan/shaders/counters.h"

namespace diorama::render::vulkan {

/// A view as passes see it.
struct FrameView : PlacedView {
  graph::BufferRef uniforms;  ///< Holds `data`, for `view_slot`.

  /// An image of the picture's size.
  gpu::ImageDesc target(VkFormat format,
                        VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT) const {
    return {.format = format, .width = size().x, .height = size().y, .samples = samples};
  }
};

inline FrameView add_view(graph::Graph& graph, const PlacedView& view) {
  return {view, graph.add_data("view", bytes_of(view.data))};
}

}  // namespace diorama::render::vulkan
