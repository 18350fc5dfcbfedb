#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "base/bytes.hpp"
#include "image/blocks/bptc.hpp"

namespace diorama {

/// A mask of the lowest `count` bits, where `count` is below 64.
constexpr uint64_t low_bits(int count) { return (uint64_t{1} << count) - 1; }

/// Reads the fields of a 16-byte block, from its lowest bit up. Zeros follow the last.
class BlockBits {
 public:
  explicit BlockBits(const std::byte* block) : rest_(load_unaligned<__uint128_t>(block)) {}

  uint64_t peek(int count) const { return static_cast<uint64_t>(rest_) & low_bits(count); }
  void skip(int count) { rest_ >>= count; }

  uint64_t take(int count) {
    const uint64_t field = peek(count);
    skip(count);
    return field;
  }

  /// Reads 16 indices and gives the anchors their top bits back, so that all have `bits` bits.
  uint64_t take_indices(int bits, int subsets, const bptc::Partition& partition) {
    uint64_t indices = take(16 * bits - subsets);
    const auto widen = [&](int texel) { indices += indices & ~low_bits(bits * texel + bits - 1); };
    widen(0);
    if (subsets == 2) widen(partition.anchor[1]);
    if (subsets == 3) {
      widen(std::min(partition.anchor[1], partition.anchor[2]));
      widen(std::max(partition.anchor[1], partition.anchor[2]));
    }
    return indices;
  }

 private:
  __uint128_t rest_;
};

}  // namespace diorama
