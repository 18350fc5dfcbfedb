#pragma once

#include "graph/graph.hpp"

namespace diorama::render::vulkan {

/// `image` at half its size, blurred by about one of the new texels.
graph::ImageRef add_halved(graph::Graph& graph, graph::ImageRef image);

/// A copy of `image` with such halves as its mips.
graph::ImageRef add_blurred_mips(graph::Graph& graph, graph::ImageRef image);

}  // namespace diorama::render::vulkan
