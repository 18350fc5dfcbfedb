#pragma once

#include "plan/frame/lasting.hpp"
#include "vulkan/frame/draw_limits.hpp"
#include "vulkan/frame/feedback.hpp"
#include "vulkan/frame/frame_view.hpp"
#include "vulkan/frame/list_budget.hpp"
#include "vulkan/scene/gpu_environment.hpp"
#include "vulkan/scene/gpu_scene.hpp"

namespace diorama::render::vulkan {

/// What the passes of one frame share: its plan, the graph that they join, and the plan's
/// counterparts on the device. It lasts until the graph has been submitted.
struct Frame {
  graph::Graph& graph;
  const Plan& plan;
  gpu::Context& context;
  Lasting& lasting;

  FrameScene scene;
  FrameEnvironment environment;
  FrameView view;
  FrameView jittered_view;
  FrameFeedback feedback;

  GeometryPath path = GeometryPath::indirect;  ///< Of faces; never `automatic`.
  ListCapacities capacities;
  uint32_t fragment_capacity = 0;
  /// When the lists last grew because a side view overflowed them.
  Revision side_overflow = 0;
  uint32_t& shadow_maps_drawn;
  DrawLimits draw_limits;

  template <class Array>
  graph::BufferRef add_array(const std::string& name, const Array& elements) const {
    return graph.add_data(name, std::as_bytes(std::span(elements)));
  }
};

}  // namespace diorama::render::vulkan
