#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "image/blocks/block_bits.hpp"
#include "image/blocks/bptc.hpp"

namespace diorama::bc7 {

using Block = __uint128_t;

struct EndpointCodes {
  std::array<uint8_t, 4> channels{};
  uint8_t parity = 0;
};

/// The contents of a block of one or two subsets, before anchors have their top bits cleared.
struct Fields {
  uint32_t partition = 0;
  uint32_t rotation = 0;
  uint32_t selection = 0;
  std::array<std::array<EndpointCodes, 2>, 2> ends{};  ///< By subset.
  /// The first and second set of indices, packed at their full size with the first texel lowest.
  std::array<uint64_t, 2> indices{};
};

// Where an anchor's index has its top bit set, these swap the ends and mirror the indices.

template <bptc::Mode mode>
void orient_subsets(Fields& fields) {
  const bptc::Partition& partition = bptc::partition(mode.subsets, fields.partition);
  for (int subset = 0; subset < mode.subsets; ++subset) {
    const int top_bit = (partition.anchor[subset] + 1) * mode.index_bits - 1;
    if ((fields.indices[0] >> top_bit & 1) == 0) continue;
    std::swap(fields.ends[subset][0], fields.ends[subset][1]);
    for (int texel = 0; texel < 16; ++texel) {
      const uint64_t mirror = partition.subset[texel] == subset ? low_bits(mode.index_bits) : 0;
      fields.indices[0] ^= mirror << (mode.index_bits * texel);
    }
  }
}

template <bptc::Mode mode>
void orient_planes(Fields& fields) {
  auto& [first, second] = fields.ends[0];
  for (uint32_t set = 0; set < 2; ++set) {
    const int bits = set == 0 ? mode.index_bits : mode.second_index_bits;
    if ((fields.indices[set] >> (bits - 1) & 1) == 0) continue;
    fields.indices[set] ^= low_bits(16 * bits);
    for (int c = 0; c < 4; ++c) {
      if ((c < 3) == (set == fields.selection)) std::swap(first.channels[c], second.channels[c]);
    }
  }
}

template <int Number>
Block pack(Fields fields) {
  constexpr bptc::Mode mode = bptc::bc7_modes[Number];
  if constexpr (mode.second_index_bits > 0) {
    orient_planes<mode>(fields);
  } else {
    orient_subsets<mode>(fields);
  }
  Block block = 0;
  int size = 0;
  const auto put = [&](uint64_t value, int bits) {
    if (bits > 0) block |= Block{value} << size;
    size += bits;
  };
  put(1U << Number, Number + 1);
  put(fields.partition, mode.partition_bits);
  put(fields.rotation, mode.rotation_bits);
  put(fields.selection, mode.selection_bits);
#pragma GCC unroll 16
  for (int i = 0; i < 8 * mode.subsets; ++i) {
    const int channel = i / (2 * mode.subsets);
    put(fields.ends[i / 2 % mode.subsets][i % 2].channels[channel],
        channel < 3 ? mode.color_bits : mode.alpha_bits);
  }
  for (int subset = 0; subset < mode.subsets; ++subset) {
    put(fields.ends[subset][0].parity, mode.parity != bptc::Parity::none ? 1 : 0);
    put(fields.ends[subset][1].parity, mode.parity == bptc::Parity::per_endpoint ? 1 : 0);
  }

  const auto shorten = [](uint64_t indices, int bits, int anchor) {
    const uint64_t below = low_bits(bits * anchor + bits - 1);
    return (indices & below) | (indices >> 1 & ~below);
  };
  uint64_t indices = fields.indices[0];
  if (mode.subsets == 2) {
    indices = shorten(indices, mode.index_bits, bptc::halves[fields.partition].anchor[1]);
  }
  put(shorten(indices, mode.index_bits, 0), 16 * mode.index_bits - mode.subsets);
  if constexpr (mode.second_index_bits > 0) {
    put(shorten(fields.indices[1], mode.second_index_bits, 0), 16 * mode.second_index_bits - 1);
  }
  return block;
}

}  // namespace diorama::bc7
