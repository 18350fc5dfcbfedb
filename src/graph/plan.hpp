#pragma once

#include <absl/functional/function_ref.h>

#include "graph/graph.hpp"

namespace diorama::graph {

struct Barrier {
  uint32_t resource = no_resource;
  gpu::Scope from;
  gpu::Scope to;
  /// The resource takes over memory, so `from` describes the accesses of whatever had it before.
  bool takes_over_memory = false;
  /// The image changes its owner to this queue. One barrier releases it on the other queue, and a
  /// second with the same layouts acquires it.
  std::optional<gpu::Queue> new_owner;
};

/// Stands for a step on the graphics queue before all others, which follows all earlier work.
inline constexpr int frame_start = -1;

/// A pass that runs.
struct Step {
  uint32_t pass = 0;
  std::vector<Barrier> barriers;  ///< Recorded before it.
  /// The resources whose contents nothing needs after it, so that attachments need no storing.
  std::vector<uint32_t> finished;
  gpu::Queue queue = gpu::Queue::graphics;
  /// The step on the other queue for which it waits, by a semaphore, before its barriers.
  std::optional<int> waits_for;
  std::vector<Barrier> releases;  ///< Recorded after it.
};

/// A transient resource that some step uses.
struct Placement {
  uint32_t resource = no_resource;
  decltype(Resource::desc) desc;  ///< With the usage flags that its passes need.
  uint32_t block = 0;

  friend bool operator==(const Placement&, const Placement&) = default;
};

/// Everything that follows from a graph's declarations.
struct Plan {
  std::vector<Step> steps;
  std::vector<Placement> placements;
  /// Allocations. Each holds one resource at a time, at its start.
  std::vector<VkMemoryRequirements> blocks;
  std::vector<Barrier> initial_releases;  ///< Those of `frame_start`.
  /// These return imported resources to their resting use, on the graphics queue, once it has
  /// waited for all of the other's steps.
  std::vector<Barrier> final_barriers;
};

using MemoryQuery = absl::FunctionRef<VkMemoryRequirements(const decltype(Resource::desc)&)>;

/// A pure function. Throws `std::logic_error` if a pass needs contents that nothing wrote.
Plan make_plan(const Graph& graph, MemoryQuery memory_for, bool has_compute_queue = false);

/// The steps of `make_plan`, in order.
std::vector<Step> select_passes(const Graph& graph);
void place_resources(const Graph& graph, MemoryQuery memory_for, Plan& plan);
void derive_barriers(const Graph& graph, Plan& plan);

}  // namespace diorama::graph
