#include "gpu/timeline.hpp"

#include <algorithm>

namespace diorama::gpu {

namespace {

Unique<VkSemaphore> create_timeline(const Device& device) {
  const VkSemaphoreTypeCreateInfo type{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                       .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
  return create(device.handle(), vkCreateSemaphore, vkDestroySemaphore,
                VkSemaphoreCreateInfo{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &type});
}

VkSemaphoreSubmitInfo point_of(const Unique<VkSemaphore>& timeline, uint64_t value) {
  return {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
          .semaphore = timeline.get(),
          .value = value,
          .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
}

}  // namespace

Timeline::Timeline(const Device& device) : device_(device), tickets_(create_timeline(device)) {
  for (Unique<VkSemaphore>& timeline : progress_.values) timeline = create_timeline(device);
}

void Timeline::shut_down() noexcept {
  device_.wait_for_queues();
  run_deferred(UINT64_MAX);
}

Ticket Timeline::submit(std::span<const BatchPart> parts) {
  std::vector<VkSemaphoreSubmitInfo> ends(parts.size());
  for (size_t i = 0; i < parts.size(); ++i) {
    const BatchPart& part = parts[i];
    if (std::ranges::count(parts, i, &BatchPart::after) > 0)
      ends[i] = point_of(progress_[part.queue], ++signalled_[part.queue]);
    if (i + 1 == parts.size()) ends[i] = point_of(tickets_, submitted_ + 1);
    submit(part.queue, part.commands, {&ends[part.after.value_or(0)], part.after ? 1U : 0U},
           {&ends[i], ends[i].semaphore != VK_NULL_HANDLE ? 1U : 0U});
  }
  return ++submitted_;
}

void Timeline::synchronize(std::span<const VkSemaphoreSubmitInfo> waits,
                           std::span<const VkSemaphoreSubmitInfo> signals) {
  if (!waits.empty() || !signals.empty()) submit(Queue::graphics, {}, waits, signals);
}

void Timeline::submit(Queue queue, std::span<const VkCommandBuffer> commands,
                      std::span<const VkSemaphoreSubmitInfo> waits,
                      std::span<const VkSemaphoreSubmitInfo> signals) {
  std::vector<VkCommandBufferSubmitInfo> work;
  for (VkCommandBuffer one : commands)
    work.push_back({.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, .commandBuffer = one});
  const VkSubmitInfo2 info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                           .waitSemaphoreInfoCount = static_cast<uint32_t>(waits.size()),
                           .pWaitSemaphoreInfos = waits.data(),
                           .commandBufferInfoCount = static_cast<uint32_t>(work.size()),
                           .pCommandBufferInfos = work.data(),
                           .signalSemaphoreInfoCount = static_cast<uint32_t>(signals.size()),
                           .pSignalSemaphoreInfos = signals.data()};
  const std::scoped_lock lock(device_.queue_mutex());
  check(vkQueueSubmit2(device_.queue(queue), 1, &info, VK_NULL_HANDLE),
        "submit work to the device");
}

void Timeline::wait(Ticket ticket) {
  const VkSemaphoreWaitInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
                                 .semaphoreCount = 1,
                                 .pSemaphores = &tickets_.get(),
                                 .pValues = &ticket};
  check(vkWaitSemaphores(device_.handle(), &info, UINT64_MAX), "wait for the device");
  finished_ = std::max(finished_, ticket);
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
