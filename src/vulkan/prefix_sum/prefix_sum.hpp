#pragma once

#include "graph/graph.hpp"
#include "vulkan/prefix_sum/prefix_sum.h"

namespace diorama::render::vulkan {

/// A list whose items each ask for some places in a second list.
struct Expansion {
  graph::BufferRef counts;  ///< A word for each item, and one to spare.
  graph::BufferRef size;    ///< The `ListSize` of the first list.
  uint32_t capacity = 0;    ///< Of the second list.
  graph::BufferRef counters;
  uint32_t needed_offset =
      0;  ///< Of the word in `counters` that is raised to the places asked for.
};

/// Replaces each count with the sum of those before it, which is its item's first place, and puts
/// the total after them. Returns the `ListSize` of the second list, cut to its capacity. Unlike
/// atomic appends, this keeps the order, so coincident surfaces resolve alike in every run.
graph::BufferRef add_prefix_sum(graph::Graph& graph, const Expansion& list);

}  // namespace diorama::render::vulkan
