#include "gpu/timestamps.hpp"

namespace diorama::gpu {

Timestamps::Timestamps(const Device& device) : device_(device) {
  if (device.capabilities().timestamp_bits == 0) return;
  const VkQueryPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                   .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                   .queryCount = capacity};
  pool_ = create(device.handle(), vkCreateQueryPool, vkDestroyQueryPool, info);
}

void Timestamps::start(VkCommandBuffer commands) {
  if (pool_.get() == VK_NULL_HANDLE) return;
  names_.clear();
  vkCmdResetQueryPool(commands, pool_.get(), 0, capacity);
  stamp(commands);
}

void Timestamps::end_section(VkCommandBuffer commands, std::string name) {
  if (pool_.get() == VK_NULL_HANDLE || names_.size() + 1 == capacity) return;
  names_.push_back(std::move(name));
  stamp(commands);
}

void Timestamps::stamp(VkCommandBuffer commands) const {
  vkCmdWriteTimestamp2(commands, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, pool_.get(),
                       static_cast<uint32_t>(names_.size()));
}

std::vector<Timing> Timestamps::read() const {
  if (names_.empty()) return {};
  std::vector<uint64_t> ticks(names_.size() + 1);
  const VkResult result = vkGetQueryPoolResults(
      device_.handle(), pool_.get(), 0, static_cast<uint32_t>(ticks.size()),
      std::span(ticks).size_bytes(), ticks.data(), sizeof(uint64_t), VK_QUERY_RESULT_64_BIT);
  if (result != VK_SUCCESS) return {};
  const uint64_t valid_bits = UINT64_MAX >> (64 - device_.capabilities().timestamp_bits);
  const double milliseconds_per_tick = device_.adapter().properties.limits.timestampPeriod * 1e-6;
  std::vector<Timing> timings;
  for (size_t i = 0; i < names_.size(); ++i) {
    const uint64_t elapsed = (ticks[i + 1] - ticks[i]) & valid_bits;
    timings.push_back({names_[i], static_cast<double>(elapsed) * milliseconds_per_tick});
  }
  return timings;
}

}  // namespace diorama::gpu
