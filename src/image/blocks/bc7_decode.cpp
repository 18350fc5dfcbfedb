// Each mode has its own instance of the decoder, in which every field's place is a constant.
// Colours are handled as words of four bytes, red lowest.

#include <array>
#include <bit>
#include <cstring>

#include "image/blocks/block_bits.hpp"
#include "image/blocks/blocks.hpp"
#include "image/blocks/bptc.hpp"

namespace diorama {
namespace {

using bptc::Mode;
using bptc::Parity;

using Shorts = uint16_t __attribute__((vector_size(16)));
using Words = uint32_t __attribute__((vector_size(16)));
using Octets = uint8_t __attribute__((vector_size(16)));

constexpr uint32_t color_ones = 0x010101;
constexpr uint32_t alpha_one = 0x01000000;

/// Scales the channels that `ones` marks from `bits` bits to 8, by repeating their top bits.
constexpr uint32_t widen(uint32_t word, uint32_t ones, int bits) {
  const uint32_t top = (word & ones * 0xFF) << (8 - bits);
  return top | (top >> bits & ones * low_bits(8 - bits));
}

template <Mode mode>
[[gnu::always_inline]] inline auto take_endpoints(BlockBits& bits) {
  std::array<uint32_t, 2 * mode.subsets> endpoints{};
#pragma GCC unroll 4
  for (int channel = 0; channel < 4; ++channel) {
    const int size = channel < 3 ? mode.color_bits : mode.alpha_bits;
    const uint64_t fields = bits.take(size * 2 * mode.subsets);
    for (size_t i = 0; i < endpoints.size(); ++i) {
      endpoints[i] |= (fields >> (size * i) & low_bits(size)) << (8 * channel);
    }
  }
  constexpr int extra = mode.parity == Parity::none ? 0 : 1;
  constexpr int sharing = mode.parity == Parity::per_subset ? 2 : 1;
  const uint64_t parities = bits.take(extra * 2 * mode.subsets / sharing);
  for (size_t i = 0; i < endpoints.size(); ++i) {
    const uint32_t parity = parities >> (i / sharing) & 1;
    const uint32_t word = endpoints[i] << extra | parity * (color_ones | alpha_one);
    endpoints[i] =
        widen(word, color_ones, mode.color_bits + extra) |
        (mode.alpha_bits > 0 ? widen(word, alpha_one, mode.alpha_bits + extra) : alpha_one * 0xFF);
  }
  return endpoints;
}

/// Two copies of a colour, with 16 bits a channel.
Shorts spread(uint32_t color) {
  const auto octets = std::bit_cast<Octets>(Words{color, color});
  return std::bit_cast<Shorts>(__builtin_shufflevector(octets, Octets{}, 0, 16, 1, 17, 2, 18, 3, 19,
                                                       4, 20, 5, 21, 6, 22, 7, 23));
}

/// Writes the colour for each index of `IndexBits` bits.
template <int IndexBits>
[[gnu::always_inline]] inline void interpolate(uint32_t first, uint32_t second, uint32_t* palette) {
  const Shorts start = spread(first) * 64 + 32;
  const Shorts step = spread(second) - spread(first);
  const auto two_colors = [&](int index) {
    const uint16_t a = bptc::weight(index, IndexBits);
    const uint16_t b = bptc::weight(index + 1, IndexBits);
    return std::bit_cast<Octets>((start + step * Shorts{a, a, a, a, b, b, b, b}) >> 6);
  };
#pragma GCC unroll 4
  for (int index = 0; index < 1 << IndexBits; index += 4) {
    const Octets four = __builtin_shufflevector(two_colors(index), two_colors(index + 2), 0, 2, 4,
                                                6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    std::memcpy(palette + index, &four, sizeof(four));
  }
}

/// The modes in which one index serves all channels of a texel.
template <Mode mode>
void decode_subsets(BlockBits bits, Rgba8* pixels, size_t stride) {
  const bptc::Partition& partition = bptc::partition(mode.subsets, bits.take(mode.partition_bits));
  const auto endpoints = take_endpoints<mode>(bits);
  const uint64_t indices = bits.take_indices(mode.index_bits, mode.subsets, partition);
  uint32_t palettes[mode.subsets][1 << mode.index_bits];
  for (int subset = 0; subset < mode.subsets; ++subset) {
    interpolate<mode.index_bits>(endpoints[2 * subset], endpoints[2 * subset + 1],
                                 palettes[subset]);
  }
  write_texels(pixels, stride, [&](int texel) {
    return palettes[partition.subset[texel]]
                   [indices >> (mode.index_bits * texel) & low_bits(mode.index_bits)];
  });
}

/// The modes in which one channel has indices of its own.
template <Mode mode>
void decode_planes(BlockBits bits, Rgba8* pixels, size_t stride) {
  const int lone_shift = 8 * ((bits.take(mode.rotation_bits) + 3) % 4);
  const uint32_t lone_mask = 0xFFU << lone_shift;
  const uint32_t second_mask = bits.take(mode.selection_bits) == 0 ? lone_mask : ~lone_mask;
  auto ends = take_endpoints<mode>(bits);
  for (uint32_t& end : ends) {
    const uint32_t difference = (end >> lone_shift ^ end >> 24) & 0xFF;
    end ^= difference << lone_shift | difference << 24;
  }
  const uint64_t firsts = bits.take_indices(mode.index_bits, 1, bptc::undivided);
  const uint64_t seconds = bits.take_indices(mode.second_index_bits, 1, bptc::undivided);
  uint32_t first[1 << mode.index_bits];
  uint32_t second[1 << mode.second_index_bits];
  interpolate<mode.index_bits>(ends[0] & ~second_mask, ends[1] & ~second_mask, first);
  interpolate<mode.second_index_bits>(ends[0] & second_mask, ends[1] & second_mask, second);
  write_texels(pixels, stride, [&](int texel) {
    return first[firsts >> (mode.index_bits * texel) & low_bits(mode.index_bits)] |
           second[seconds >> (mode.second_index_bits * texel) & low_bits(mode.second_index_bits)];
  });
}

template <int Number>
void decode_mode(const std::byte* block, Rgba8* pixels, size_t stride) {
  constexpr Mode mode = bptc::bc7_modes[Number];
  BlockBits bits(block);
  bits.skip(Number + 1);
  if constexpr (mode.second_index_bits > 0) {
    decode_planes<mode>(bits, pixels, stride);
  } else {
    decode_subsets<mode>(bits, pixels, stride);
  }
}

void decode_reserved(const std::byte* /*block*/, Rgba8* pixels, size_t stride) {
  write_texels(pixels, stride, [](int /*texel*/) { return uint32_t{0}; });
}

}  // namespace

void decode_bc7_block(const std::byte* block, Rgba8* pixels, size_t stride) {
  static constexpr std::array by_mode = {decode_mode<0>, decode_mode<1>, decode_mode<2>,
                                         decode_mode<3>, decode_mode<4>, decode_mode<5>,
                                         decode_mode<6>, decode_mode<7>, decode_reserved};
  by_mode[std::countr_zero(std::to_integer<uint8_t>(*block))](block, pixels, stride);
}

}  // namespace diorama
