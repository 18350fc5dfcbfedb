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
};

/// A pass that runs.
struct Step {
  uint32_t pass = 0;
  std::vector<Barrier> barriers;  ///< Recorded before it.
  /// The resources whose contents nothing needs after it, so that attachments need no storing.
  std::vector<uint32_t> finished;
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
  /// These return imported resources to their resting use.
  std::vector<Barrier> final_barriers;
};

using MemoryQuery = absl::FunctionRef<VkMemoryRequirements(const decltype(Resource::desc)&)>;

/// A pure function. Throws `std::logic_error` if a pass needs contents that nothing wrote.
Plan make_plan(const Graph& graph, MemoryQuery memory_for);

/// The steps of `make_plan`, in order.
std::vector<Step> select_passes(const Graph& graph);
void place_resources(const Graph& graph, MemoryQuery memory_for, Plan& plan);
void derive_barriers(const Graph& graph, Plan& plan);

}  // namespace diorama::graph
