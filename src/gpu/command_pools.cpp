#include "gpu/command_pools.hpp"

#include "gpu/bindings.h"

namespace diorama::gpu {
namespace {

constexpr uint32_t sets_per_pool = 32;

Unique<VkDescriptorPool> create_pass_pool(const Device& device) {
  std::array<VkDescriptorPoolSize, pass_binding_count> sizes{};
  for (uint32_t binding = 0; binding < pass_binding_count; ++binding) {
    sizes[binding] = {pass_descriptor_type(binding), sets_per_pool};
  }
  const VkDescriptorPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                        .maxSets = sets_per_pool,
                                        .poolSizeCount = pass_binding_count,
                                        .pPoolSizes = sizes.data()};
  return create(device.handle(), vkCreateDescriptorPool, vkDestroyDescriptorPool, info);
}

}  // namespace

VkCommandBuffer CommandPools::begin(Queue queue) {
  Pool& pool = pools_[queue];
  if (pool.handle.get() == VK_NULL_HANDLE) {
    pool.handle =
        create(device_.handle(), vkCreateCommandPool, vkDestroyCommandPool,
               VkCommandPoolCreateInfo{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                       .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                       .queueFamilyIndex = device_.family(queue)});
  }
  if (pool.begun == pool.buffers.size()) {
    const VkCommandBufferAllocateInfo one{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                          .commandPool = pool.handle.get(),
                                          .commandBufferCount = 1};
    VkCommandBuffer buffer = VK_NULL_HANDLE;
    check(vkAllocateCommandBuffers(device_.handle(), &one, &buffer), "create a command buffer");
    pool.buffers.push_back(buffer);
  }
  const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                      .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
  check(vkBeginCommandBuffer(pool.buffers[pool.begun], &info), "record commands");
  return pool.buffers[pool.begun++];
}

VkDescriptorSet CommandPools::allocate_pass_set() {
  const size_t pool = sets_allocated_++ / sets_per_pool;
  if (pool == descriptor_pools_.size()) descriptor_pools_.push_back(create_pass_pool(device_));
  const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorPool = descriptor_pools_[pool].get(),
                                         .descriptorSetCount = 1,
                                         .pSetLayouts = &layouts_.pass()};
  VkDescriptorSet set = VK_NULL_HANDLE;
  check(vkAllocateDescriptorSets(device_.handle(), &info, &set), "allocate descriptors");
  return set;
}

void CommandPools::reset() {
  for (const auto& pool : descriptor_pools_) vkResetDescriptorPool(device_.handle(), pool.get(), 0);
  sets_allocated_ = 0;
  for (Pool& pool : pools_.values) {
    if (std::exchange(pool.begun, 0) > 0)
      check(vkResetCommandPool(device_.handle(), pool.handle.get(), 0), "reset commands");
  }
}

}  // namespace diorama::gpu
