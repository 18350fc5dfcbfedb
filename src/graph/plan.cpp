#include "graph/plan.hpp"

#include <algorithm>
#include <stdexcept>

namespace diorama::graph {

Plan make_plan(const Graph& graph, MemoryQuery memory_for, bool has_compute_queue) {
  Plan plan{.steps = select_passes(graph)};
  for (Step& step : plan.steps) {
    if (has_compute_queue && graph.passes()[step.pass].asks_for_compute_queue)
      step.queue = gpu::Queue::compute;
  }
  place_resources(graph, memory_for, plan);
  derive_barriers(graph, plan);
  return plan;
}

// Walks the frame backwards, tracking whose present contents something later still needs.
std::vector<Step> select_passes(const Graph& graph) {
  const std::vector<Resource>& resources = graph.resources();
  std::vector<bool> needed(resources.size());
  for (size_t i = 0; i < resources.size(); ++i) {
    needed[i] = resources[i].origin == Resource::Origin::imported;
  }

  std::vector<Step> steps;
  for (auto index = static_cast<uint32_t>(graph.passes().size()); index-- > 0;) {
    const std::vector<Pass::Access>& accesses = graph.passes()[index].accesses;
    const auto matters = [&](const auto& one) { return one.use.writes() && needed[one.resource]; };
    if (std::ranges::none_of(accesses, matters) && !graph.passes()[index].is_foreign) continue;
    Step& step = steps.emplace_back(Step{.pass = index});
    for (const Pass::Access& access : accesses) {
      if (!needed[access.resource]) step.finished.push_back(access.resource);
      needed[access.resource] = !access.use.discards;
    }
  }
  std::ranges::reverse(steps);

  for (size_t i = 0; i < resources.size(); ++i) {
    if (needed[i] && resources[i].origin == Resource::Origin::transient) {
      throw std::logic_error(resources[i].name + " is read before any pass writes it");
    }
  }
  return steps;
}

}  // namespace diorama::graph
