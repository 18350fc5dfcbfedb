#include "gpu/timeline.hpp"

namespace diorama::gpu {

Timeline::Timeline(const Device& device) : device_(device) {
  vkGetDeviceQueue(device.handle(), device.adapter().queue_family, 0, &queue_);
  const VkSemaphoreTypeCreateInfo type{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                       .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
  semaphore_ = create(device.handle(), vkCreateSemaphore, vkDestroySemaphore,
                      VkSemaphoreCreateInfo{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &type});
}

void Timeline::shut_down() noexcept {
  vkDeviceWaitIdle(device_.handle());
  run_deferred(UINT64_MAX);
}

Ticket Timeline::submit(std::span<const VkCommandBuffer> parts) {
  const VkSemaphoreSubmitInfo signal{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                     .semaphore = semaphore_.get(),
                                     .value = submitted_ + 1,
                                     .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
  for (const VkCommandBuffer& part : parts) {
    const VkCommandBufferSubmitInfo work{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
                                         .commandBuffer = part};
    const VkSubmitInfo2 info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                             .commandBufferInfoCount = 1,
                             .pCommandBufferInfos = &work,
                             .signalSemaphoreInfoCount = &part == &parts.back() ? 1U : 0U,
                             .pSignalSemaphoreInfos = &signal};
    check(vkQueueSubmit2(queue_, 1, &info, VK_NULL_HANDLE), "submit work to the device");
  }
  return ++submitted_;
}

void Timeline::wait(Ticket ticket) {
  const VkSemaphoreWaitInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
                                 .semaphoreCount = 1,
                                 .pSemaphores = &semaphore_.get(),
                                 .pValues = &ticket};
  check(vkWaitSemaphores(device_.handle(), &info, UINT64_MAX), "wait for the device");
  run_deferred(ticket);
}

void Timeline::defer(std::function<void()> action) {
  deferred_.push_back({submitted_ + 1, std::move(action)});
}

void Timeline::run_deferred(Ticket finished) {
  while (!deferred_.empty() && deferred_.front().after <= finished) {
    const std::function<void()> action = std::move(deferred_.front().action);
    deferred_.pop_front();
    action();
  }
}

}  // namespace diorama::gpu
