#pragma once

#include "graph/commands.hpp"
#include "graph/plan.hpp"
#include "graph/transient_pool.hpp"

namespace diorama::graph {

/// A frame that the device has been given.
struct Submission {
  gpu::Ticket ticket = 0;
  uint32_t draw_calls = 0;
  size_t recording_threads = 1;
  /// Each pass's time on the device. Filled in once the ticket has been waited for.
  std::shared_ptr<const std::vector<gpu::Timing>> timings;
};

/// Runs graphs.
class Executor {
 public:
  explicit Executor(gpu::Context& context) : context_(context) {}

  /// Plans `graph`, compiles its new pipelines, records it after any pending uploads and submits
  /// it without waiting.
  Submission submit(const Graph& graph);

 private:
  void prepare_pipelines(const Graph& graph, const Plan& plan);
  void bind_imported(const Graph& graph, std::span<Bound> bound) const;
  void bind_host_data(const Graph& graph, std::span<Bound> bound);

  gpu::Context& context_;
  TransientPool transients_{context_};
};

}  // namespace diorama::graph
