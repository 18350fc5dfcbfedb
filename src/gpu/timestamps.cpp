#include "gpu/timestamps.hpp"

#include <bit>

namespace diorama::gpu {

void Timestamps::plan(std::vector<Section> sections) {
  sections_ = std::move(sections);
  if (stamp_count() <= capacity_) return;
  const VkQueryPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                   .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                   .queryCount = std::bit_ceil(stamp_count())};
  pool_ = create(device_.handle(), vkCreateQueryPool, vkDestroyQueryPool, info);
  capacity_ = info.queryCount;
}

void Timestamps::reset(VkCommandBuffer commands) const {
  if (stamp_count() > 0) vkCmdResetQueryPool(commands, pool_.get(), 0, stamp_count());
}

void Timestamps::stamp(VkCommandBuffer commands, Queue queue, uint32_t number) const {
  if (valid_bits(queue) > 0)
    vkCmdWriteTimestamp2(commands, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, pool_.get(), number);
}

std::vector<Timing> Timestamps::read() const {
  if (sections_.empty()) return {};
  std::vector<uint64_t> ticks(stamp_count());  // Those that were not written stay 0.
  vkGetQueryPoolResults(device_.handle(), pool_.get(), 0, stamp_count(),
                        std::span(ticks).size_bytes(), ticks.data(), sizeof(uint64_t),
                        VK_QUERY_RESULT_64_BIT);
  const double milliseconds_per_tick = device_.adapter().properties.limits.timestampPeriod * 1e-6;
  std::vector<Timing> timings;
  for (const auto& [name, queue, first] : sections_) {
    const uint64_t mask = valid_bits(queue) > 0 ? UINT64_MAX >> (64 - valid_bits(queue)) : 0;
    timings.push_back(
        {name, queue,
         static_cast<double>((ticks[first + 1] - ticks[first]) & mask) * milliseconds_per_tick});
  }
  return timings;
}

}  // namespace diorama::gpu
