// UASTC, from the chapter "Universal ASTC Compressed Texture Images" of the Khronos Data Format
// Specification.

#include <algorithm>
#include <array>
#include <bit>
#include <string_view>
#include <utility>

#include "base/fail.hpp"
#include "image/blocks/block_bits.hpp"
#include "image/blocks/blocks.hpp"

namespace diorama {
namespace {

// A pattern gives the subset of each texel, row by row.
using Pattern = std::string_view;

constexpr std::array<Pattern, 1> whole = {"0000000000000000"};

constexpr std::array<Pattern, 30> halves = {
    "0011001100110011", "0001000100010001", "1000100010001000", "0001001100110111",
    "1111111011101100", "0011011101111111", "1110110010000000", "1111111011001000",
    "0000000000010011", "1100100000000000", "0000000101111111", "1111111111101000",
    "1110100000000000", "1111111100000000", "0000111111111111", "1111111111110000",
    "1000111011111111", "1111111101110001", "0111001100010000", "0011000100000000",
    "0000100011001110", "1111111101110011", "1000110011001110", "0011000100010000",
    "1111011101110011", "0110011001100110", "1111000000001111", "1010101010101010",
    "1111000011110000", "1001001101101100"};

constexpr std::array<Pattern, 19> mode_7_halves = {
    "0000111100000000", "0010001000100010", "1100110010000000", "0000000100110011",
    "1111111100001111", "0100010001000100", "0001001111111111", "0111001100110011",
    "1100000000111100", "0111011100000000", "0000000011101110", "1100000000001100",
    "0111001100000000", "0000000111111111", "1111111111110110", "1100110011001000",
    "1111111110001000", "0011011011001000", "1111011100000000"};

constexpr std::array<Pattern, 11> thirds = {
    "0000000011221122", "1111111100002222", "1111000000002222", "1111222200000000",
    "1120112011201120", "0112011201120112", "0211021102110211", "2000200021112111",
    "2012201220122012", "1111000022221111", "0022001100110022"};

struct UastcMode {
  uint32_t code;  ///< A prefix code, lowest bit first.
  int code_bits;
  int hint_bits;  ///< These only speed up transcoding to other block formats.
  int channels;   ///< Grey and alpha, RGB, or RGBA.
  int endpoint_bits;
  int radix;  ///< Besides its bits, an endpoint value may have one digit in base 3 or 5.
  int weight_bits;
  int planes = 1;  ///< With two, one channel has weights of its own.
  int subsets = 1;
  std::span<const Pattern> patterns = whole;
};

constexpr size_t solid_mode = 8;
constexpr std::array<UastcMode, 19> uastc_modes = {{
    {0x01, 4, 15, 3, 6, 3, 4},
    {0x35, 6, 15, 3, 8, 1, 2},
    {0x1D, 5, 15, 3, 4, 1, 3, 1, 2, halves},
    {0x03, 5, 15, 3, 2, 3, 2, 1, 3, thirds},
    {0x13, 5, 15, 3, 3, 5, 2, 1, 2, halves},
    {0x0B, 5, 15, 3, 8, 1, 3},
    {0x1B, 5, 15, 3, 5, 5, 2, 2},
    {0x07, 5, 15, 3, 3, 5, 2, 1, 2, mode_7_halves},
    {0x17, 5, 0, 4, 8, 1, 0},
    {0x0F, 5, 23, 4, 4, 1, 2, 1, 2, halves},
    {0x02, 3, 17, 4, 4, 3, 4},
    {0x00, 2, 17, 4, 4, 3, 2, 2},
    {0x06, 3, 17, 4, 6, 3, 3},
    {0x1F, 5, 23, 4, 8, 1, 1, 2},
    {0x0D, 5, 23, 4, 8, 1, 2},
    {0x05, 7, 23, 2, 8, 1, 4},
    {0x15, 6, 23, 2, 8, 1, 2, 1, 2, halves},
    {0x25, 6, 23, 2, 8, 1, 2, 2},
    {0x09, 4, 15, 3, 5, 1, 5},
}};

/// Repeats the `bits` bits of `value` until they fill `size` bits.
constexpr uint32_t replicate(uint32_t value, int bits, int size) {
  uint32_t filled = value << (size - bits);
  for (int done = bits; done < size; done *= 2) filled |= filled >> done;
  return filled;
}

/// ASTC's scaling of an endpoint value to a byte. With a digit, the lowest bit mirrors the value,
/// the other bits are its coarse part, and the digit is its fine part.
constexpr uint32_t unquantize(uint32_t value, uint32_t digit, int bits, int radix) {
  if (radix == 1) return replicate(value, bits, 8);
  const uint32_t coarse = value >> 1;
  uint32_t sum = 0;
  switch (bits) {
    case 2: sum = digit * 93 + coarse * 0b100010110; break;
    case 3: sum = digit * 26 + (coarse << 7 | coarse << 1 | coarse >> 1); break;
    case 4: sum = digit * 22 + (coarse << 6 | coarse); break;
    case 5: sum = digit * 6 + (coarse << 5 | coarse >> 3); break;
    default: sum = digit * 5 + (coarse << 4 | coarse >> 4);
  }
  return value % 2 == 0 ? sum >> 2 : 255 - (sum >> 2);
}

/// The low and high end of each subset.
template <size_t Number>
auto take_uastc_endpoints(BlockBits& bits) {
  constexpr UastcMode mode = uastc_modes[Number];
  constexpr int count = 2 * mode.channels * mode.subsets;
  std::array<uint32_t, count> values{};
  if constexpr (mode.radix > 1) {
    // Five digits in base 3 share a number, as do three in base 5; the last may hold fewer.
    constexpr int group = mode.radix == 3 ? 5 : 3;
    for (int first = 0; first < count; first += group) {
      const int end = std::min(first + group, count);
      unsigned range = 1;
      for (int i = first; i < end; ++i) range *= mode.radix;
      uint32_t digits = bits.take(std::bit_width(range));
      for (int i = first; i < end; ++i, digits /= mode.radix) values[i] = digits % mode.radix;
    }
  }
  for (uint32_t& value : values) {
    value = unquantize(bits.take(mode.endpoint_bits), value, mode.endpoint_bits, mode.radix);
  }
  std::array<std::array<glm::uvec4, 2>, mode.subsets> endpoints{};
  for (int i = 0; i < 2 * mode.subsets; ++i) {
    const auto channel = [&](int c) { return values[2 * (i / 2 * mode.channels + c) + i % 2]; };
    glm::uvec4& end = endpoints[i / 2][i % 2];
    if constexpr (mode.channels == 2) {
      end = {glm::uvec3(channel(0)), channel(1)};
    } else {
      end = {channel(0), channel(1), channel(2), mode.channels == 4 ? channel(3) : 255};
    }
  }
  return endpoints;
}

/// The colour for each weight.
template <int WeightBits>
auto interpolate_uastc(const std::array<glm::uvec4, 2>& ends) {
  std::array<Rgba8, 1 << WeightBits> palette{};
  for (uint32_t index = 0; index < palette.size(); ++index) {
    uint32_t weight = replicate(index, WeightBits, 6);
    if (weight > 32) ++weight;
    palette[index] = ((ends[0] * (64 - weight) + ends[1] * weight) * 257U + 32U) >> 14U;
  }
  return palette;
}

template <size_t Number>
void decode_interpolated(BlockBits bits, Rgba8* pixels, size_t stride) {
  constexpr UastcMode mode = uastc_modes[Number];
  const size_t pattern = bits.take(std::bit_width(mode.patterns.size() - 1));
  if (pattern >= mode.patterns.size()) fail("a UASTC block has a pattern that does not exist");
  const int lone_channel = mode.planes == 2 && mode.channels > 2 ? bits.take(2) : 3;
  const auto endpoints = take_uastc_endpoints<Number>(bits);
  std::array<std::array<Rgba8, 1 << mode.weight_bits>, mode.subsets> palettes{};
  std::ranges::transform(endpoints, palettes.begin(), interpolate_uastc<mode.weight_bits>);

  std::array<bool, mode.subsets> started{};
  write_texels(pixels, stride, [&](int texel) {
    const int subset = mode.subsets == 1 ? 0 : mode.patterns[pattern][texel] - '0';
    // The first texel of each subset lacks its top bit.
    const int size = std::exchange(started[subset], true) ? mode.weight_bits : mode.weight_bits - 1;
    Rgba8 color = palettes[subset][bits.take(size)];
    if (mode.planes == 2) color[lone_channel] = palettes[subset][bits.take(size)][lone_channel];
    return color;
  });
}

template <size_t Number>
void decode_uastc_mode(const std::byte* block, Rgba8* pixels, size_t stride) {
  BlockBits bits(block);
  bits.skip(uastc_modes[Number].code_bits + uastc_modes[Number].hint_bits);
  if constexpr (Number == solid_mode) {
    const auto color = std::bit_cast<Rgba8>(static_cast<uint32_t>(bits.take(32)));
    write_texels(pixels, stride, [&](int /*texel*/) { return color; });
  } else {
    decode_interpolated<Number>(bits, pixels, stride);
  }
}

/// The decoder for each value of a block's first byte, or null for the reserved mode.
template <size_t... Numbers>
constexpr auto index_decoders(std::index_sequence<Numbers...> /*numbers*/) {
  constexpr std::array by_mode = {decode_uastc_mode<Numbers>...};
  std::array<BlockDecoder<Rgba8>, 256> by_byte{};
  for (size_t number = 0; number < uastc_modes.size(); ++number) {
    for (size_t byte = uastc_modes[number].code; byte < 256;
         byte += 1U << uastc_modes[number].code_bits) {
      by_byte[byte] = by_mode[number];
    }
  }
  return by_byte;
}

}  // namespace

void decode_uastc_block(const std::byte* block, Rgba8* pixels, size_t stride) {
  static constexpr auto decoders = index_decoders(std::make_index_sequence<uastc_modes.size()>());
  const BlockDecoder<Rgba8> decode = decoders[std::to_integer<size_t>(*block)];
  if (decode == nullptr) fail("a UASTC block has a mode that does not exist");
  decode(block, pixels, stride);
}

}  // namespace diorama
