#pragma once

#include "diorama/image.hpp"
#include "diorama/options.hpp"
#include "render/frame_view.hpp"

namespace diorama::render {

/// Turns premultiplied light into the finished picture, over the background colour if there is
/// one, with straight alpha. `rgba32f` is exposed but stays linear.
graph::ImageRef add_tone_mapping(graph::Graph& graph, const FrameView& view, graph::ImageRef light,
                                 const Options& options, PixelFormat format);

}  // namespace diorama::render
