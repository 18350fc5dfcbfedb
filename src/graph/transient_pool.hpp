#pragma once

#include "graph/commands.hpp"
#include "graph/plan.hpp"

namespace diorama::graph {

/// The memory of transient resources, and the buffers and images in it. The frames of a picture
/// have different graphs, so it keeps what any recent one needed.
class TransientPool {
 public:
  explicit TransientPool(gpu::Context& context) : context_(context) {}

  /// Sets the element of `bound` for each of the plan's placements.
  void bind(const Graph& graph, const Plan& plan, std::span<Bound> bound);

 private:
  struct Tenant {
    std::string name;
    decltype(Resource::desc) desc;
    gpu::OwnedBuffer buffer;
    gpu::OwnedImage image;
  };
  struct Block {
    VkMemoryRequirements needs{};
    gpu::OwnedMemory memory;
    std::vector<Tenant> tenants;  ///< The most recently used last.
  };

  void free_if_oversized(const Plan& plan);
  void fit_blocks(const Graph& graph, const Plan& plan);
  const Tenant& tenant_for(Block& block, const std::string& name, const Placement& placement);

  gpu::Context& context_;
  std::vector<Block> blocks_;
  uint32_t small_frames_ = 0;  // In a row.
};

inline gpu::BufferSlice whole(const gpu::Buffer& buffer) {
  return {buffer.handle, 0, buffer.size, buffer.address, buffer.mapped};
}

}  // namespace diorama::graph
