#pragma once

#include "diorama/image.hpp"
#include "diorama/options.hpp"
#include "vulkan/frame/frame_view.hpp"

namespace diorama::render::vulkan {

struct ToneInputs {
  graph::ImageRef light;
  graph::ImageRef bloom;  ///< These two may be null.
  graph::ImageRef overlay;
  graph::BufferRef counters;  ///< With the automatic exposure.
  graph::ImageRef splats;     ///< Or null.
  bool splats_are_linear = false;
};

/// Turns premultiplied light into the finished picture, over the background colour if there is
/// one, with straight alpha. `rgba32f` is exposed but stays linear.
graph::ImageRef add_tone_mapping(graph::Graph& graph, const FrameView& view,
                                 const ToneInputs& inputs, const Options& options,
                                 PixelFormat format);

}  // namespace diorama::render::vulkan
