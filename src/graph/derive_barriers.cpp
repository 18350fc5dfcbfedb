#include <algorithm>

#include "graph/plan.hpp"

namespace diorama::graph {
namespace {

/// The accesses to one resource that later ones may have to wait for.
class History {
 public:
  History() = default;
  History(const gpu::Scope& last_write, VkPipelineStageFlags2 readers)
      : write_(last_write), readers_(readers) {}

  /// All that a write, a change of layout or the memory's next tenant must wait for.
  gpu::Scope outstanding() const {
    return {write_.stages | readers_, write_.access, write_.layout};
  }

  /// Notes `use`, and returns what it must wait for, if anything.
  std::optional<gpu::Scope> advance(const Use& use) {
    if (!use.writes() && use.scope.layout == write_.layout) return read(use.scope);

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

class Tracker {
 public:
  Tracker(const Graph& graph, const Plan& plan)
      : histories_(graph.resources().size()),
        block_of_(graph.resources().size(), no_resource),
        tenants_(plan.blocks.size(), no_resource),
        earlier_tenants_(plan.blocks.size()) {
    for (size_t i = 0; i < histories_.size(); ++i) {
      const gpu::Scope& resting = graph.resources()[i].resting.scope;
      histories_[i] = History({.layout = resting.layout}, resting.stages);
    }
    for (const Placement& one : plan.placements) block_of_[one.resource] = one.block;
  }

  void advance(uint32_t resource, const Use& use, std::vector<Barrier>& barriers) {
    const bool moved_in = move_in(resource);
    if (const auto from = histories_[resource].advance(use)) {
      barriers.push_back({resource, *from, use.scope, moved_in});
    }
  }

 private:
  /// On a transient resource's first use, gives it the history of its memory.
  bool move_in(uint32_t resource) {
    if (block_of_[resource] == no_resource) return false;
    const uint32_t previous = std::exchange(tenants_[block_of_[resource]], resource);
    if (previous == resource) return false;
    // Frames in flight share the memory, and the frame before may have been any graph.
    const gpu::Scope earlier_frame{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                   VK_ACCESS_2_MEMORY_WRITE_BIT};
    gpu::Scope from = earlier_frame;
    if (previous != no_resource) {
      from = histories_[previous].outstanding();
      // Barriers chain through a small tenant, but validation loses the chain beyond its range.
      gpu::Scope& earlier = earlier_tenants_[block_of_[resource]];
      from.stages = earlier.stages |= from.stages;
      from.access = earlier.access |= from.access;
    }
    histories_[resource] = History(from, 0);
    return true;
  }

  std::vector<History> histories_;
  std::vector<uint32_t> block_of_;
  std::vector<uint32_t> tenants_;  // Of each block, at present.
  std::vector<gpu::Scope> earlier_tenants_;
};

}  // namespace

void derive_barriers(const Graph& graph, Plan& plan) {
  Tracker tracker(graph, plan);
  for (Step& step : plan.steps) {
    for (const Pass::Access& access : graph.passes()[step.pass].accesses) {
      tracker.advance(access.resource, access.use, step.barriers);
    }
  }
  for (uint32_t index = 0; index < graph.resources().size(); ++index) {
    const Resource& resource = graph.resources()[index];
    if (resource.origin != Resource::Origin::imported) continue;
    tracker.advance(index, resource.resting, plan.final_barriers);
  }
}

}  // namespace diorama::graph
