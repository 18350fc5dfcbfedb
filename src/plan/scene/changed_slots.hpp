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

/// Of two that are sorted and distinct.
inline std::vector<uint32_t> united(std::vector<uint32_t> some, std::span<const uint32_t> more) {
  if (more.empty()) return some;
  std::vector<uint32_t> all;
  std::ranges::set_union(some, more, std::back_inserter(all));
  return all;
}

/// The slots changed since `cursor`, sorted and distinct. If the log cannot tell, that is every
/// slot below `slot_count`, which should cover both the table and its mirror.
inline std::vector<uint32_t> changed_slots(const ChangeLog& log, ChangeLog::Cursor& cursor,
                                           size_t slot_count) {
  const auto changed = log.read(cursor);
  return changed ? distinct({changed->begin(), changed->end()}) : slots_below(slot_count);
}

}  // namespace diorama::render
