#pragma once

#include "render/lighting.hpp"
#include "render/passes/culling/culling.hpp"

namespace diorama::render {

struct FrameInputs {
  CullingInputs culling;  ///< With the scene, the view and the options.
  FrameEnvironment environment;
  PixelFormat format = PixelFormat::rgba8;
  uint32_t fragment_capacity = 0;
};

/// Adds the passes of one frame, and returns its picture.
graph::ImageRef add_frame(graph::Graph& graph, const FrameInputs& inputs);

}  // namespace diorama::render
