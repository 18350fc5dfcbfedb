#include "base/range_allocator.hpp"

#include "base/bytes.hpp"

namespace diorama {

Range RangeAllocator::allocate(uint64_t size, uint64_t alignment) {
  if (size == 0) return {};
  const auto fits = [&](auto gap) {
    return gap != gaps_by_size_.end() &&
           round_up(gap->second, alignment) + size <= gap->second + gap->first;
  };
  auto best = gaps_by_size_.lower_bound({size, 0});
  if (!fits(best)) best = gaps_by_size_.lower_bound({size + alignment - 1, 0});

  Range space{extent_, round_up(extent_, alignment) - extent_ + size};
  if (fits(best)) {
    space = {best->second, best->first};
    remove_gap(space);
  } else {
    extent_ = space.end();
  }
  const Range range{round_up(space.offset, alignment), size};
  free({space.offset, range.offset - space.offset});
  free({range.end(), space.end() - range.end()});
  return range;
}

void RangeAllocator::free(Range range) {
  if (range.size == 0) return;
  if (const auto after = gap_sizes_.find(range.end()); after != gap_sizes_.end()) {
    range.size += after->second;
    remove_gap({after->first, after->second});
  }
  if (const auto after = gap_sizes_.lower_bound(range.offset); after != gap_sizes_.begin()) {
    const Range before{std::prev(after)->first, std::prev(after)->second};
    if (before.end() == range.offset) {
      range = {before.offset, before.size + range.size};
      remove_gap(before);
    }
  }
  if (range.end() == extent_) {
    extent_ = range.offset;
    return;
  }
  gap_sizes_.emplace(range.offset, range.size);
  gaps_by_size_.emplace(range.size, range.offset);
}

void RangeAllocator::remove_gap(Range gap) {
  gap_sizes_.erase(gap.offset);
  gaps_by_size_.erase({gap.size, gap.offset});
}

}  // namespace diorama
