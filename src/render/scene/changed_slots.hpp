#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "diorama/change_log.hpp"

namespace diorama::render {

inline std::vector<uint32_t> slots_below(size_t count) {
  std::vector<uint32_t> slots(count);
  std::iota(slots.begin(), slots.end(), 0U);
  return slots;
}

/// Sorted, and without repeats.
inline std::vector<uint32_t> distinct(std::vector<uint32_t> slots) {
  if (!std::ranges::is_sorted(slots)) std::ranges::sort(slots);
  slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
  return slots;
}

/// The slots changed since `cursor`, sorted and distinct. If the log cannot tell, that is every
/// slot below `slot_count`, which should cover both the table and its mirror.
inline std::vector<uint32_t> changed_slots(const ChangeLog& log, ChangeLog::Cursor& cursor,
                                           size_t slot_count) {
  const auto changed = log.read(cursor);
  return changed ? distinct({changed->begin(), changed->end()}) : slots_below(slot_count);
}

}  // namespace diorama::render
