#pragma once

#include "gpu/layouts.hpp"

namespace diorama::gpu {

/// What one thread records one batch with.
class CommandPools {
 public:
  CommandPools(const Device& device, const Layouts& layouts) : device_(device), layouts_(layouts) {}

  /// A command buffer that has begun.
  VkCommandBuffer begin(Queue queue);
  VkDescriptorSet allocate_pass_set();

  /// Call it only when the device has finished with all that it gave.
  void reset();

 private:
  struct Pool {
    Unique<VkCommandPool> handle;
    std::vector<VkCommandBuffer> buffers;
    size_t begun = 0;
  };

  const Device& device_;
  const Layouts& layouts_;
  ByQueue<Pool> pools_;
  std::vector<Unique<VkDescriptorPool>> descriptor_pools_;
  uint32_t sets_allocated_ = 0;
};

}  // namespace diorama::gpu
