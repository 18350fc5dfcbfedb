#include <algorithm>

#include "graph/plan.hpp"

namespace diorama::graph {
namespace {

using gpu::Queue;

Queue other_than(Queue queue) {
  return queue == Queue::graphics ? Queue::compute : Queue::graphics;
}

/// One queue's accesses to one resource that its later ones may have to wait for.
class History {
 public:
  History() = default;
  History(const gpu::Scope& last_write, VkPipelineStageFlags2 readers)
      : write_(last_write), readers_(readers) {}

  /// All that a write, a change of layout or the memory's next tenant must wait for.
  gpu::Scope outstanding() const {
    return {write_.stages | readers_, write_.access, write_.layout};
  }

  /// Whether `use` changes the contents or the layout.
  bool is_changed_by(const Use& use) const {
    return use.writes() || use.scope.layout != write_.layout;
  }

  /// Notes `use`, and returns what it must wait for, if anything.
  std::optional<gpu::Scope> advance(const Use& use) {
    if (!is_changed_by(use)) return read(use.scope);
    return change(use);
  }

  gpu::Scope change(const Use& use) {
    gpu::Scope from = outstanding();
    if (use.discards) from.layout = VK_IMAGE_LAYOUT_UNDEFINED;
    // A change of layout is a write, which the barrier itself makes visible to this use.
    write_ = {use.scope.stages, use.written(), use.scope.layout};
    readers_ = VK_PIPELINE_STAGE_2_NONE;
    visible_to_.clear();
    if (!use.writes()) visible_to_.push_back(use.scope);
    return from;
  }

 private:
  std::optional<gpu::Scope> read(const gpu::Scope& scope) {
    readers_ |= scope.stages;
    const auto covers = [&](const gpu::Scope& visible) {
      return (scope.stages & ~visible.stages) == 0 && (scope.access & ~visible.access) == 0;
    };
    if (write_.stages == VK_PIPELINE_STAGE_2_NONE || std::ranges::any_of(visible_to_, covers)) {
      return std::nullopt;
    }
    visible_to_.push_back(scope);
    return write_;
  }

  gpu::Scope write_;
  VkPipelineStageFlags2 readers_ = VK_PIPELINE_STAGE_2_NONE;  // Since that write.
  std::vector<gpu::Scope> visible_to_;
};

/// A semaphore leaves nothing to wait for, but a later change of layout must still come after it.
History after_semaphore(VkImageLayout layout) {
  return {{.layout = layout}, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
}

struct ResourceState {
  gpu::ByQueue<History> histories;
  gpu::ByQueue<std::optional<int>> last_use;  ///< The step, if it was not before the last change.
  Queue changed_on = Queue::graphics;         ///< This is also the owner of an image that has one.
  int changed_at = frame_start;
};

class Tracker {
 public:
  Tracker(const Graph& graph, Plan& plan)
      : graph_(graph),
        plan_(plan),
        states_(graph.resources().size()),
        block_of_(graph.resources().size(), no_resource),
        tenants_(plan.blocks.size(), no_resource),
        earlier_tenants_(plan.blocks.size()) {
    for (size_t i = 0; i < states_.size(); ++i) {
      const gpu::Scope& resting = graph.resources()[i].resting.scope;
      states_[i].histories[Queue::graphics] = History(
          graph.resources()[i].resting.writes() ? resting : gpu::Scope{.layout = resting.layout},
          resting.stages);
      states_[i].histories[Queue::compute] = after_semaphore(resting.layout);
      states_[i].last_use[Queue::graphics] = frame_start;
    }
    for (const Placement& one : plan.placements) block_of_[one.resource] = one.block;
    awaited_[Queue::graphics] = frame_start;
  }

  /// Gives `step`, which has the `number`, what it needs for one access.
  void advance(uint32_t resource, const Use& use, Step& step, int number) {
    const bool moved_in = move_in(resource, step.queue, number);
    ResourceState& state = states_[resource];
    History& history = state.histories[step.queue];
    const Queue other = other_than(step.queue);
    const bool changes_owner = has_owner(resource) && state.changed_on == other;
    const bool changes = changes_owner || history.is_changed_by(use);
    if (state.changed_on == other) wait_for(state.changed_at, step);
    if (changes && state.last_use[other]) wait_for(*state.last_use[other], step);

    if (changes_owner && !use.discards) {
      hand_over(resource, use, step);
    } else if (const auto from = changes ? history.change(use) : history.advance(use)) {
      step.barriers.push_back({resource, *from, use.scope, moved_in});
    } else if ((use.scope.stages & VK_PIPELINE_STAGE_2_HOST_BIT) != 0 &&
               state.changed_on == other) {
      step.barriers.push_back({resource, after_semaphore({}).outstanding(), use.scope});
    }
    state.last_use[step.queue] = number;
    if (!changes) return;
    state.histories[other] = after_semaphore(use.scope.layout);
    state.last_use[other].reset();
    state.changed_on = step.queue;
    state.changed_at = number;
  }

  void wait_for(int earlier, Step& step) {
    if (awaited_[step.queue] < earlier) awaited_[step.queue] = step.waits_for = earlier;
  }

 private:
  bool has_owner(uint32_t resource) const {
    const auto* const image = std::get_if<gpu::ImageDesc>(&graph_.resources()[resource].desc);
    return image != nullptr && !image->is_shared;
  }

  void hand_over(uint32_t resource, const Use& use, Step& step) {
    ResourceState& state = states_[resource];
    const gpu::Scope held = state.histories[state.changed_on].outstanding();
    const int last = *state.last_use[state.changed_on];
    (last == frame_start ? plan_.initial_releases : plan_.steps[last].releases)
        .push_back({resource, held, {.layout = use.scope.layout}, false, step.queue});
    step.barriers.push_back(
        {resource, after_semaphore(held.layout).outstanding(), use.scope, false, step.queue});
    state.histories[step.queue].change(use);
  }

  /// On a transient resource's first use, gives it the history of its memory. Placement sees to it
  /// that the earlier tenants were all on this queue.
  bool move_in(uint32_t resource, Queue queue, int number) {
    if (block_of_[resource] == no_resource) return false;
    const uint32_t previous = std::exchange(tenants_[block_of_[resource]], resource);
    if (previous == resource) return false;

    // Frames in flight share the memory, and the frame before may have been any graph.
    gpu::Scope from{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_MEMORY_WRITE_BIT};
    if (previous != no_resource) {
      from = states_[previous].histories[queue].outstanding();
      // Barriers chain through a small tenant, but validation loses the chain beyond its range.
      gpu::Scope& earlier = earlier_tenants_[block_of_[resource]];
      from.stages = earlier.stages |= from.stages;
      from.access = earlier.access |= from.access;
    }
    states_[resource] = {.changed_on = queue, .changed_at = number};
    states_[resource].histories[queue] = History(from, 0);
    return true;
  }

  const Graph& graph_;
  Plan& plan_;
  std::vector<ResourceState> states_;
  std::vector<uint32_t> block_of_;
  std::vector<uint32_t> tenants_;  // Of each block, at present.
  std::vector<gpu::Scope> earlier_tenants_;
  gpu::ByQueue<std::optional<int>> awaited_;  // The latest step that each queue has waited for.
};

}  // namespace

void derive_barriers(const Graph& graph, Plan& plan) {
  Tracker tracker(graph, plan);
  const auto count = static_cast<int>(plan.steps.size());
  for (int number = 0; number < count; ++number) {
    Step& step = plan.steps[number];
    tracker.wait_for(frame_start, step);
    for (const Pass::Access& access : graph.passes()[step.pass].accesses)
      tracker.advance(access.resource, access.use, step, number);
  }
  Step end;
  for (uint32_t index = 0; index < graph.resources().size(); ++index) {
    const Resource& resource = graph.resources()[index];
    if (resource.origin == Resource::Origin::imported)
      tracker.advance(index, resource.resting, end, count);
  }
  plan.final_barriers = std::move(end.barriers);
}

}  // namespace diorama::graph
