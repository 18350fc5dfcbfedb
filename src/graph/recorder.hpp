#pragma once

#include "graph/commands.hpp"
#include "graph/plan.hpp"

namespace diorama::graph {

/// Records `plan` into the current batch, labelled and timed pass by pass, and returns the number
/// of draw calls. `bound` has an element for each of the graph's resources.
uint32_t record_plan(gpu::Context& context, const Graph& graph, const Plan& plan,
                     std::span<const Bound> bound);

}  // namespace diorama::graph
