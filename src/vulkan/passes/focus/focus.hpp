#pragma once

#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

/// `light` with depth of field, or as it is if that is off.
graph::ImageRef add_depth_of_field(graph::Graph& graph, const FrameView& view,
                                   graph::ImageRef light, const Surfaces& surfaces,
                                   const Options::Focus& options);

}  // namespace diorama::render::vulkan
