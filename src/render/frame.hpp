#pragma once

#include "render/lighting.hpp"
#include "render/passes/culling/culling.hpp"
#include "render/passes/exposure/exposure.hpp"

namespace diorama::render {

struct FrameInputs {
  CullingInputs culling;  ///< With the scene, the view and the options.
  FrameEnvironment environment;
  std::vector<PlacedLight> lights;
  FrameShadows shadows;  ///< Their passes come first, since they outlive the frame.
  PixelFormat format = PixelFormat::rgba8;
  uint32_t fragment_capacity = 0;
  std::optional<EarlierExposure> earlier_exposure;
};

/// What a debug view must leave out to show true values.
Options for_debug_view(Options options);

/// Adds the passes of one frame, and returns its picture.
graph::ImageRef add_frame(graph::Graph& graph, const FrameInputs& inputs);

}  // namespace diorama::render
