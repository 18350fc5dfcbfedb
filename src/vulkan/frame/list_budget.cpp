#include "vulkan/frame/list_budget.hpp"

#include <algorithm>
#include <bit>

#include <fmt/core.h>

namespace diorama::render::vulkan {

uint32_t ListBudget::capacity(uint64_t guess, uint64_t limit) const {
  return static_cast<uint32_t>(std::min(std::bit_ceil(std::max(guess, wanted_)), limit));
}

Shortage ListBudget::review(uint32_t needed, uint32_t had) {
  if (needed <= had) return {};
  const bool is_at_limit = wanted_ >= needed;
  wanted_ = std::max(wanted_, uint64_t{needed} + needed / 8);
  return {fmt::format("only {} of {} {} fitted in this picture", had, needed, items_),
          !is_at_limit};
}

}  // namespace diorama::render::vulkan
