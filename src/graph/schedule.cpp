#include "graph/schedule.hpp"

#include <algorithm>

namespace diorama::graph {
namespace {

using gpu::Queue;

/// Roughly the Vulkan calls that it takes.
size_t cost_of(const Pass& pass) { return 8 + pass.bindings.size() + 5 * pass.pipelines.size(); }

/// Returns the part of each step. A wait begins a part, and a step that is waited for ends one.
std::vector<size_t> cut_into_parts(const Graph& graph, const Plan& plan,
                                   std::vector<gpu::BatchPart>& parts) {
  const auto is_awaited = [&](int number) {
    return std::ranges::count(plan.steps, number, &Step::waits_for) > 0;
  };
  std::vector<size_t> part_of;
  gpu::ByQueue<std::optional<size_t>> open;
  std::optional<size_t> last_on_compute;
  parts.emplace_back();
  if (!is_awaited(frame_start)) open[Queue::graphics] = 0;
  for (const Step& step : plan.steps) {
    std::optional<size_t>& part = open[step.queue];
    if (!part || step.waits_for) {
      part = parts.size();
      parts.push_back({step.queue});
      if (step.waits_for)
        parts.back().after = *step.waits_for == frame_start ? 0 : part_of[*step.waits_for];
    }
    if (step.queue == Queue::compute) last_on_compute = part;
    const auto number = static_cast<int>(part_of.size());
    part_of.push_back(*part);
    if (graph.passes()[step.pass].ends_submission || is_awaited(number)) part.reset();
  }
  if (last_on_compute || !open[Queue::graphics]) parts.push_back({.after = last_on_compute});
  return part_of;
}

}  // namespace

Schedule make_schedule(const Graph& graph, const Plan& plan, size_t most_threads) {
  // Less than this is recorded in about the time that it takes to wake a thread.
  constexpr size_t least_cost_per_thread = 800;
  Schedule schedule{.runs = {Run()}};
  const std::vector<size_t> part_of = cut_into_parts(graph, plan, schedule.parts);
  size_t total = 0;
  for (const Step& step : plan.steps) total += cost_of(graph.passes()[step.pass]);
  if (std::ranges::none_of(graph.passes(), &Pass::is_foreign))
    schedule.thread_count = std::clamp<size_t>(total / least_cost_per_thread, 1, most_threads);

  size_t spent = 0;
  gpu::ByQueue<size_t> latest;  // Run.
  for (uint32_t number = 0; number < plan.steps.size(); ++number) {
    const Step& step = plan.steps[number];
    const size_t thread = spent * schedule.thread_count / total;
    size_t& run = latest[step.queue];
    if (run == 0 || schedule.runs[run].part != part_of[number] ||
        schedule.runs[run].thread != thread) {
      run = schedule.runs.size();
      schedule.runs.push_back({part_of[number], thread});
    }
    schedule.runs[run].steps.push_back(number);
    spent += cost_of(graph.passes()[step.pass]);
  }
  schedule.runs.push_back({schedule.parts.size() - 1});
  return schedule;
}

}  // namespace diorama::graph
