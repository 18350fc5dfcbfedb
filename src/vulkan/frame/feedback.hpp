#pragma once

#include "vulkan/frame/fill.hpp"
#include "vulkan/shaders/counters.h"

namespace diorama::render::vulkan {

/// What the passes of a frame tell the host.
struct FrameFeedback {
  graph::BufferRef counters;       ///< A `Counters`.
  graph::BufferRef side_counters;  ///< The same, for shadow maps and other side views.
  /// A float for each material: the most pixels that a unit of its UVs may span, or 0 if unseen.
  graph::BufferRef texture_demand;
  uint32_t material_count = 0;
};

inline FrameFeedback add_feedback(graph::Graph& graph, uint32_t material_count) {
  return {add_filled_buffer(graph, "counters", sizeof(Counters), 0),
          add_filled_buffer(graph, "side counters", sizeof(Counters), 0),
          add_filled_buffer(graph, "texture demand", material_count * sizeof(float), 0),
          material_count};
}

}  // namespace diorama::render::vulkan
