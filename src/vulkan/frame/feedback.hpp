#pragma once

#include "vulkan/frame/fill.hpp"
#include "vulkan/shaders/counters.h"

namespace diorama::render::vulkan {

/// What follows the `Counters` in a buffer of feedback.
struct FeedbackLayout {
  uint32_t bucket_count = 0;
  uint32_t material_count = 0;

  /// A word for each bucket: the most draw commands that one phase of culling wrote for it.
  static constexpr VkDeviceSize draws = sizeof(Counters);
  /// A float for each material: the most pixels that a unit of its UVs may span, or 0 if unseen.
  VkDeviceSize texture_demand() const { return draws + sizeof(uint32_t) * bucket_count; }
  VkDeviceSize size() const { return texture_demand() + sizeof(float) * material_count; }
};

/// What the passes of a frame tell the host. The two are apart so that their passes may overlap.
struct FrameFeedback {
  graph::BufferRef counters;
  graph::BufferRef side_counters;  ///< For shadow maps and other side views.
  FeedbackLayout layout;
};

inline FrameFeedback add_feedback(graph::Graph& graph, const FeedbackLayout& layout) {
  return {add_filled_buffer(graph, "counters", layout.size(), 0),
          add_filled_buffer(graph, "side counters", layout.size(), 0), layout};
}

}  // namespace diorama::render::vulkan
