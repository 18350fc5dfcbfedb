#pragma once

#include "graph/commands.hpp"
#include "graph/plan.hpp"

namespace diorama::graph {

/// A frame that the device has been given.
struct Submission {
  gpu::Ticket ticket = 0;
  uint32_t draw_calls = 0;
  /// Each pass's time on the device. Filled in once the ticket has been waited for.
  std::shared_ptr<const std::vector<gpu::Timing>> timings;
};

/// Runs graphs. It keeps their transient resources for as long as successive frames agree.
class Executor {
 public:
  explicit Executor(gpu::Context& context) : context_(context) {}

  /// Plans `graph`, compiles its new pipelines, records it after any pending uploads and submits
  /// it without waiting.
  Submission submit(const Graph& graph);

 private:
  struct Transients {
    std::vector<Placement> placements;
    std::vector<gpu::OwnedMemory> blocks;
    std::vector<gpu::OwnedBuffer> buffers;  // By placement, like `images`.
    std::vector<gpu::OwnedImage> images;
  };

  void prepare_pipelines(const Graph& graph, const Plan& plan);
  void prepare_transients(const Graph& graph, const Plan& plan);
  std::vector<Bound> bind_resources(const Graph& graph);

  gpu::Context& context_;
  Transients transients_;
};

}  // namespace diorama::graph
