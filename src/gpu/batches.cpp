#include "gpu/batches.hpp"

#include <array>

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

Batch::Batch(const Device& device, Resources& resources, const Layouts& layouts)
    : device_(device), layouts_(layouts), arena_(resources), timestamps_(device) {
  const VkCommandPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                     .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                     .queueFamilyIndex = device.adapter().queue_family};
  command_pool_ = create(device.handle(), vkCreateCommandPool, vkDestroyCommandPool, pool);
}

void Batch::begin() {
  arena_.reset();
  for (const auto& pool : descriptor_pools_) vkResetDescriptorPool(device_.handle(), pool.get(), 0);
  sets_allocated_ = 0;
  check(vkResetCommandPool(device_.handle(), command_pool_.get(), 0), "reset commands");
  parts_begun_ = 0;
  begin_next_part();
}

VkCommandBuffer Batch::begin_next_part() {
  if (parts_begun_ == parts_.size()) {
    const VkCommandBufferAllocateInfo one{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                          .commandPool = command_pool_.get(),
                                          .commandBufferCount = 1};
    VkCommandBuffer part = VK_NULL_HANDLE;
    check(vkAllocateCommandBuffers(device_.handle(), &one, &part), "create a command buffer");
    parts_.push_back(part);
  }
  const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                      .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
  check(vkBeginCommandBuffer(parts_[parts_begun_], &info), "record commands");
  return parts_[parts_begun_++];
}

VkDescriptorSet Batch::allocate_pass_set() {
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

Batches::Batches(const Device& device, Timeline& timeline, Resources& resources,
                 const Layouts& layouts)
    : timeline_(timeline) {
  for (size_t i = 0; i < in_flight; ++i) {
    ring_.push_back(std::make_unique<Batch>(device, resources, layouts));
  }
}

Batch& Batches::current() {
  Batch& batch = *ring_[position_];
  if (!recording_) {
    timeline_.wait(batch.ticket_);
    batch.begin();
    recording_ = true;
  }
  return batch;
}

Ticket Batches::submit() {
  Batch& batch = current();
  recording_ = false;
  position_ = (position_ + 1) % ring_.size();
  const std::span<const VkCommandBuffer> parts(batch.parts_.data(), batch.parts_begun_);
  for (VkCommandBuffer part : parts) check(vkEndCommandBuffer(part), "record commands");
  batch.ticket_ = timeline_.submit(parts);
  return batch.ticket_;
}

}  // namespace diorama::gpu
