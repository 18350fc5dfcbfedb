#pragma once

#include "graph/commands.hpp"
#include "graph/plan.hpp"

namespace diorama::graph {

struct Recording {
  std::vector<gpu::BatchPart> parts;
  uint32_t draw_calls = 0;
  size_t thread_count = 1;
};

/// Records `plan` for the current batch, labelled and timed pass by pass. `bound` has an element
/// for each of the graph's resources. If a pass throws, the batch is as it was.
Recording record_plan(gpu::Context& context, const Graph& graph, const Plan& plan,
                      std::span<const Bound> bound);

}  // namespace diorama::graph
