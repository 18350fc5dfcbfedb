#include "gpu/batches.hpp"

namespace diorama::gpu {

Batch::Batch(const Device& device, Resources& resources, const Layouts& layouts)
    : device_(device),
      layouts_(layouts),
      arena_(resources, Residence::upload),
      device_arena_(resources, Residence::device),
      timestamps_(device) {}

void Batch::begin() {
  arena_.reset();
  device_arena_.reset();
  for (CommandPools& pools : pools_) pools.reset();
  transfers_ = VK_NULL_HANDLE;
  commands_ = pools(1).front().begin(Queue::graphics);
}

VkCommandBuffer Batch::transfers() {
  if (!device_.has(Queue::transfer)) return commands_;
  if (transfers_ == VK_NULL_HANDLE) transfers_ = pools_.front().begin(Queue::transfer);
  return transfers_;
}

std::span<CommandPools> Batch::pools(size_t threads) {
  while (pools_.size() < threads) pools_.emplace_back(device_, layouts_);
  return {pools_.data(), threads};
}

Batches::Batches(const Device& device, Timeline& timeline, Resources& resources,
                 const Layouts& layouts)
    : timeline_(timeline) {
  for (size_t i = 0; i < in_flight; ++i)
    ring_.push_back(std::make_unique<Batch>(device, resources, layouts));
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

Ticket Batches::submit(std::vector<BatchPart> parts) {
  Batch& batch = current();
  recording_ = false;
  position_ = (position_ + 1) % ring_.size();
  check(vkEndCommandBuffer(batch.commands_), "record commands");
  if (parts.empty()) parts.emplace_back();
  parts[0].commands.insert(parts[0].commands.begin(), batch.commands_);
  if (batch.transfers_ != VK_NULL_HANDLE) {
    check(vkEndCommandBuffer(batch.transfers_), "record commands");
    for (BatchPart& part : parts) {
      if (part.after) ++*part.after;
    }
    parts[0].after = 0;
    parts.insert(parts.begin(), {Queue::transfer, {batch.transfers_}});
  }
  batch.ticket_ = timeline_.submit(parts);
  return batch.ticket_;
}

}  // namespace diorama::gpu
