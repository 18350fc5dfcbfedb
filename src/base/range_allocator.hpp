#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <utility>

namespace diorama {

struct Range {
  uint64_t offset = 0;
  uint64_t size = 0;

  uint64_t end() const { return offset + size; }
  friend bool operator==(const Range&, const Range&) = default;
};

/// Hands out disjoint ranges of an unbounded space, filling the best-fitting gap before it grows.
class RangeAllocator {
 public:
  /// The offset is a multiple of `alignment`, which need not be a power of two.
  Range allocate(uint64_t size, uint64_t alignment = 1);
  void free(Range range);

  /// The end of the last range in use.
  uint64_t extent() const { return extent_; }

 private:
  void remove_gap(Range gap);

  uint64_t extent_ = 0;
  std::map<uint64_t, uint64_t> gap_sizes_;                // By offset.
  std::set<std::pair<uint64_t, uint64_t>> gaps_by_size_;  // Size, then offset.
};

}  // namespace diorama
