#pragma once

#include "diorama/options.hpp"
#include "graph/graph.hpp"

namespace diorama::render::vulkan {

/// How a lens would scatter `light`: the mean of blurs an octave apart, at half the size and with
/// the same energy. Null if bloom is off.
graph::ImageRef add_bloom(graph::Graph& graph, graph::ImageRef light,
                          const Options::Bloom& options);

}  // namespace diorama::render::vulkan
