#pragma once

#include "diorama/overlay.hpp"
#include "render/passes/surfaces/surfaces.hpp"

namespace diorama::render {

/// Draws what goes over the finished picture, in premultiplied display colours. The result is null
/// if there is nothing.
graph::ImageRef add_overlay(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces,
                            const Overlay& overlay);

}  // namespace diorama::render
