#pragma once

#include "gpu/timeline.hpp"
#include "graph/plan.hpp"

namespace diorama::graph {

/// Steps that one thread records into one command buffer.
struct Run {
  size_t part = 0;
  size_t thread = 0;
  std::vector<uint32_t> steps;
};

/// How a plan is cut into submissions, and those into command buffers. The first run opens the
/// frame and the last closes it; neither has steps.
struct Schedule {
  std::vector<gpu::BatchPart> parts;  ///< Without their commands.
  std::vector<Run> runs;
  size_t thread_count = 1;
};

/// A pure function. It uses only as many threads as have enough to record.
Schedule make_schedule(const Graph& graph, const Plan& plan, size_t most_threads);

}  // namespace diorama::graph
