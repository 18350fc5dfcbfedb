#pragma once

#include "render/lighting.hpp"

namespace diorama::render {

struct FrameInputs {
  FrameScene scene;
  FrameView view;
  FrameEnvironment environment;
  Options options;
  PixelFormat format = PixelFormat::rgba8;
  uint32_t fragment_capacity = 0;
};

struct FrameOutputs {
  graph::ImageRef picture;
  graph::BufferRef counters;
};

/// Adds the passes of one frame.
FrameOutputs add_frame(graph::Graph& graph, const FrameInputs& inputs);

}  // namespace diorama::render
