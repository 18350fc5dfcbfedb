#include "hazards.hpp"

#include <fmt/core.h>

namespace diorama::graph {
namespace {

using gpu::Queue;
using gpu::Scope;
using Stages = VkPipelineStageFlags2;

constexpr Stages every_stage = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;

Stages expanded(Stages stages) {
  return (stages & every_stage) != 0 ? ~Stages{VK_PIPELINE_STAGE_2_HOST_BIT} : stages;
}

bool includes(VkAccessFlags2 mask, VkAccessFlags2 access) {
  const VkAccessFlags2 writes = Use{{0, access}}.written();
  if ((mask & VK_ACCESS_2_MEMORY_WRITE_BIT) != 0) access &= ~writes;
  if ((mask & VK_ACCESS_2_MEMORY_READ_BIT) != 0) access &= writes;
  return (access & ~mask) == 0;
}

/// An earlier access or change of layout, with all that is known to come after it.
struct Earlier {
  uint32_t resource;
  int step;
  Queue queue;
  Stages stages;
  VkAccessFlags2 unflushed;  ///< Its writes, until they are available.
  bool writes;
  Stages ordered = 0;  ///< On its own queue, like `visible`.
  std::vector<Scope> visible;

  bool comes_before(const Scope& from) const {
    return (stages != 0 && (expanded(stages) & ~expanded(from.stages)) == 0) ||
           (ordered & expanded(from.stages)) != 0;
  }
  bool is_flushed_by(const Scope& from) const { return includes(from.access, unflushed); }
};

class Replay {
 public:
  Replay(const Graph& graph, const Plan& plan) : graph_(graph), plan_(plan) {
    for (uint32_t index = 0; index < graph.resources().size(); ++index) {
      const Resource& resource = graph.resources()[index];
      memory_.push_back(plan.blocks.size() + index);
      images_.push_back({resource.resting.scope.layout});
      // Earlier frames may have written any transient's memory, and read what is imported.
      const bool is_transient = resource.origin == Resource::Origin::transient;
      earlier_.push_back({index, frame_start, Queue::graphics, every_stage,
                          is_transient ? VK_ACCESS_2_MEMORY_WRITE_BIT : 0, is_transient});
    }
    for (const Placement& one : plan.placements) memory_[one.resource] = one.block;
  }

  std::string run() {
    for (const Barrier& release : plan_.initial_releases) apply({release});
    for (const Step& step : plan_.steps) {
      ++now_;
      queue_ = step.queue;
      if (step.waits_for) wait_for(*step.waits_for);
      apply(step.barriers);
      for (const auto& [resource, use] : graph_.passes()[step.pass].accesses) access(resource, use);
      apply(step.releases);
      known_at_end_.push_back(awaited_[queue_]);
    }
    ++now_;
    queue_ = Queue::graphics;
    for (int step = 0; step < now_; ++step) {
      if (plan_.steps[step].queue == Queue::compute) wait_for(step);
    }
    apply(plan_.final_barriers);
    for (uint32_t index = 0; index < graph_.resources().size(); ++index) {
      if (graph_.resources()[index].origin == Resource::Origin::imported)
        access(index, graph_.resources()[index].resting);
    }
    return fault_;
  }

 private:
  struct ImageState {
    VkImageLayout layout;
    std::optional<Queue> owner = Queue::graphics;  ///< None between a release and its acquisition.
    std::optional<Barrier> release;
    int released_at = 0;
  };

  void report(const char* what, uint32_t resource) {
    if (fault_.empty()) fault_ = fmt::format("step {}, resource {}: {}", now_, resource, what);
  }

  bool has_owner(uint32_t resource) const {
    const auto* image = std::get_if<gpu::ImageDesc>(&graph_.resources()[resource].desc);
    return image != nullptr && !image->is_shared;
  }

  /// A semaphore orders all before it, and with it what that queue had itself waited for.
  void wait_for(int step) {
    if (step >= now_ || (step == frame_start ? Queue::graphics : plan_.steps[step].queue) == queue_)
      return report("a wait is for no earlier step of the other queue", 0);
    awaited_[queue_] = std::max(awaited_[queue_], step);
    if (step != frame_start) echoed_[queue_] = std::max(echoed_[queue_], known_at_end_[step]);
  }

  bool is_behind_semaphore(const Earlier& one) const {
    return one.step <= (one.queue == queue_ ? echoed_ : awaited_)[queue_];
  }

  /// Barriers of one command do not chain with one another.
  void apply(const std::vector<Barrier>& barriers) {
    std::vector<Earlier> after = earlier_;
    for (const Barrier& barrier : barriers) {
      const bool is_image = graph_.resources()[barrier.resource].is_image();
      for (size_t i = 0; i < earlier_.size(); ++i) {
        if (earlier_[i].queue != queue_ || !earlier_[i].comes_before(barrier.from)) continue;
        after[i].ordered |= expanded(barrier.to.stages);
        const bool covers_memory =
            !is_image || barrier.takes_over_memory || earlier_[i].resource == barrier.resource;
        if (!covers_memory || !earlier_[i].is_flushed_by(barrier.from)) continue;
        after[i].unflushed = 0;
        after[i].visible.push_back(barrier.to);
      }
      if (is_image && change_image(barrier))
        after.push_back({barrier.resource,
                         now_,
                         queue_,
                         0,
                         0,
                         true,
                         expanded(barrier.to.stages),
                         {barrier.to}});
    }
    earlier_ = std::move(after);
  }

  /// Returns whether that counts as a write.
  bool change_image(const Barrier& barrier) {
    ImageState& image = images_[barrier.resource];
    if (barrier.new_owner == queue_) {
      const bool matches = image.release && image.release->from.layout == barrier.from.layout &&
                           image.release->to.layout == barrier.to.layout;
      if (!matches || image.released_at > awaited_[queue_])
        report("it is acquired without its release", barrier.resource);
      image = {barrier.to.layout, queue_};
      return true;
    }
    const bool discards = barrier.from.layout == VK_IMAGE_LAYOUT_UNDEFINED;
    if (!discards) check_state(barrier.resource, barrier.from.layout);
    if (!barrier.new_owner && barrier.from.layout == barrier.to.layout) return false;
    for (const Earlier& one : earlier_) {
      if (memory_[one.resource] != memory_[barrier.resource] || is_behind_semaphore(one)) continue;
      if (one.queue != queue_ || !one.comes_before(barrier.from) ||
          !one.is_flushed_by(barrier.from))
        report("its layout changes during an earlier access", barrier.resource);
    }
    image = barrier.new_owner ? ImageState{barrier.to.layout, std::nullopt, barrier, now_}
                              : ImageState{barrier.to.layout, queue_};
    return !barrier.new_owner;
  }

  void check_state(uint32_t resource, VkImageLayout layout) {
    if (images_[resource].layout != layout) report("it has another layout", resource);
    if (has_owner(resource) && images_[resource].owner != queue_)
      report("another queue owns it", resource);
  }

  void access(uint32_t resource, const Use& use) {
    if (graph_.resources()[resource].is_image()) check_state(resource, use.scope.layout);
    const Stages stages = expanded(use.scope.stages);
    const auto reaches = [&](const Scope& seen) {
      return (stages & ~expanded(seen.stages)) == 0 && includes(seen.access, use.scope.access);
    };
    for (Earlier& one : earlier_) {
      const bool is_own = one.step == now_ && one.stages != 0;
      if (memory_[one.resource] != memory_[resource] || is_own || !(one.writes || use.writes()) ||
          is_behind_semaphore(one))
        continue;
      const bool is_ordered = one.queue == queue_ && (stages & ~one.ordered) == 0;
      if (!is_ordered || (one.writes && std::ranges::none_of(one.visible, reaches)))
        report("nothing orders it after an earlier access", resource);
    }
    // Whatever follows this write follows those too.
    if (use.writes())
      std::erase_if(earlier_,
                    [&](const Earlier& one) { return memory_[one.resource] == memory_[resource]; });
    earlier_.push_back({resource, now_, queue_, use.scope.stages, use.written(), use.writes()});
  }

  const Graph& graph_;
  const Plan& plan_;
  std::vector<size_t> memory_;  // Equal for resources that share it.
  std::vector<ImageState> images_;
  std::vector<Earlier> earlier_;
  int now_ = frame_start;
  Queue queue_ = Queue::graphics;
  gpu::ByQueue<int> awaited_{{-2, -2}};  // The other queue's latest step that is known to be over.
  gpu::ByQueue<int> echoed_{{-2, -2}};   // The same of its own, by way of the other.
  std::vector<int> known_at_end_;
  std::string fault_;
};

}  // namespace

std::string find_hazard(const Graph& graph, const Plan& plan) { return Replay(graph, plan).run(); }

}  // namespace diorama::graph
