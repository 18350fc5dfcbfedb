// BC6H, from the chapter on BPTC of the Khronos Data Format Specification.

#include <algorithm>
#include <array>
#include <string_view>

#include <glm/gtc/packing.hpp>

#include "image/blocks/block_bits.hpp"
#include "image/blocks/blocks.hpp"
#include "image/blocks/bptc.hpp"

namespace diorama {
namespace {

struct FloatMode {
  uint32_t number;
  int subsets;
  int endpoint_bits;
  /// For each channel, the size of the later endpoints. Where that is less than `endpoint_bits`,
  /// they are differences from the first.
  std::array<int, 3> later_bits;
  /// Where the block's bits go, in order. A word is a channel, an endpoint, and the first and
  /// last bit of a run in hexadecimal: "g2:03" fills bits 0 to 3 of the third endpoint's green.
  std::string_view layout;
};

// clang-format off
constexpr std::array<FloatMode, 14> float_modes = {{
    {0, 2, 10, {5, 5, 5},
     "g2:44 b2:44 b3:44 r0:09 g0:09 b0:09 r1:04 g3:44 g2:03 g1:04 b3:00 g3:03 b1:04 b3:11 b2:03 "
     "r2:04 b3:22 r3:04 b3:33"},
    {1, 2, 7, {6, 6, 6},
     "g2:55 g3:44 g3:55 r0:06 b3:00 b3:11 b2:44 g0:06 b2:55 b3:22 g2:44 b0:06 b3:33 b3:55 b3:44 "
     "r1:05 g2:03 g1:05 g3:03 b1:05 b2:03 r2:05 r3:05"},
    {2, 2, 11, {5, 4, 4},
     "r0:09 g0:09 b0:09 r1:04 r0:aa g2:03 g1:03 g0:aa b3:00 g3:03 b1:03 b0:aa b3:11 b2:03 r2:04 "
     "b3:22 r3:04 b3:33"},
    {6, 2, 11, {4, 5, 4},
     "r0:09 g0:09 b0:09 r1:03 r0:aa g3:44 g2:03 g1:04 g0:aa g3:03 b1:03 b0:aa b3:11 b2:03 r2:03 "
     "b3:00 b3:22 r3:03 g2:44 b3:33"},
    {10, 2, 11, {4, 4, 5},
     "r0:09 g0:09 b0:09 r1:03 r0:aa b2:44 g2:03 g1:03 g0:aa b3:00 g3:03 b1:04 b0:aa b2:03 r2:03 "
     "b3:11 b3:22 r3:03 b3:44 b3:33"},
    {14, 2, 9, {5, 5, 5},
     "r0:08 b2:44 g0:08 g2:44 b0:08 b3:44 r1:04 g3:44 g2:03 g1:04 b3:00 g3:03 b1:04 b3:11 b2:03 "
     "r2:04 b3:22 r3:04 b3:33"},
    {18, 2, 8, {6, 5, 5},
     "r0:07 g3:44 b2:44 g0:07 b3:22 g2:44 b0:07 b3:33 b3:44 r1:05 g2:03 g1:04 b3:00 g3:03 b1:04 "
     "b3:11 b2:03 r2:05 r3:05"},
    {22, 2, 8, {5, 6, 5},
     "r0:07 b3:00 b2:44 g0:07 g2:55 g2:44 b0:07 g3:55 b3:44 r1:04 g3:44 g2:03 g1:05 g3:03 b1:04 "
     "b3:11 b2:03 r2:04 b3:22 r3:04 b3:33"},
    {26, 2, 8, {5, 5, 6},
     "r0:07 b3:11 b2:44 g0:07 b2:55 g2:44 b0:07 b3:55 b3:44 r1:04 g3:44 g2:03 g1:04 b3:00 g3:03 "
     "b1:05 b2:03 r2:04 b3:22 r3:04 b3:33"},
    {30, 2, 6, {6, 6, 6},
     "r0:05 g3:44 b3:00 b3:11 b2:44 g0:05 g2:55 b2:55 b3:22 g2:44 b0:05 g3:55 b3:33 b3:55 b3:44 "
     "r1:05 g2:03 g1:05 g3:03 b1:05 b2:03 r2:05 r3:05"},
    {3, 1, 10, {10, 10, 10},
     "r0:09 g0:09 b0:09 r1:09 g1:09 b1:09"},
    {7, 1, 11, {9, 9, 9},
     "r0:09 g0:09 b0:09 r1:08 r0:aa g1:08 g0:aa b1:08 b0:aa"},
    {11, 1, 12, {8, 8, 8},
     "r0:09 g0:09 b0:09 r1:07 r0:ba g1:07 g0:ba b1:07 b0:ba"},
    {15, 1, 16, {4, 4, 4},
     "r0:09 g0:09 b0:09 r1:03 r0:fa g1:03 g0:fa b1:03 b0:fa"},
}};
// clang-format on

using Endpoints = std::array<glm::ivec3, 4>;

Endpoints take_endpoint_fields(BlockBits& bits, std::string_view layout) {
  const auto hex = [](char digit) { return digit <= '9' ? digit - '0' : digit - 'a' + 10; };
  constexpr size_t word_size = 6;
  Endpoints endpoints{};
  for (size_t i = 0; i < layout.size(); i += word_size) {
    const int channel = layout[i] == 'r' ? 0 : (layout[i] == 'g' ? 1 : 2);
    int& field = endpoints[hex(layout[i + 1])][channel];
    const int first = hex(layout[i + 3]);
    const int last = hex(layout[i + 4]);
    if (first <= last) {
      field |= bits.take(last - first + 1) << first;
    } else {
      for (int bit = first; bit >= last; --bit) field |= bits.take(1) << bit;
    }
  }
  return endpoints;
}

int extend_sign(int value, int bits) { return value << (32 - bits) >> (32 - bits); }

/// Scales a stored endpoint to the whole range of a 16-bit integer.
int unquantize(int code, int bits, bool is_signed) {
  const int value = is_signed ? extend_sign(code, bits) : code;
  if (bits == 16 || value == 0) return value;
  const int largest = (1 << (is_signed ? bits - 1 : bits)) - 1;
  const int limit = is_signed ? 0x7FFF : 0xFFFF;
  const int size = std::abs(value);
  const int scaled = size >= largest ? limit : ((size << 15) + 0x4000) >> (bits - 1);
  return value < 0 ? -scaled : scaled;
}

Endpoints take_endpoints(BlockBits& bits, const FloatMode& mode, bool is_signed) {
  const Endpoints fields = take_endpoint_fields(bits, mode.layout);
  Endpoints endpoints{};
  for (int i = 0; i < 2 * mode.subsets; ++i) {
    for (int c = 0; c < 3; ++c) {
      int code = fields[i][c];
      if (i > 0 && mode.later_bits[c] < mode.endpoint_bits) {
        code =
            (fields[0][c] + extend_sign(code, mode.later_bits[c])) & low_bits(mode.endpoint_bits);
      }
      endpoints[i][c] = unquantize(code, mode.endpoint_bits, is_signed);
    }
  }
  return endpoints;
}

/// The integers span the bit patterns of the finite half floats.
float to_float(int value, bool is_signed) {
  const int size = std::abs(value) * 31 >> (is_signed ? 5 : 6);
  return glm::unpackHalf1x16(size | (value < 0 ? 0x8000 : 0));
}

}  // namespace

template <bool Signed>
void decode_bc6h_block(const std::byte* block, Rgba32f* pixels, size_t stride) {
  BlockBits bits(block);
  const uint32_t number = bits.take(bits.peek(2) < 2 ? 2 : 5);
  const auto* const mode = std::ranges::find(float_modes, number, &FloatMode::number);
  if (mode == float_modes.end()) {
    write_texels(pixels, stride, [](int /*texel*/) { return Rgba32f(0, 0, 0, 1); });
    return;
  }
  const Endpoints endpoints = take_endpoints(bits, *mode, Signed);
  const bool divided = mode->subsets == 2;
  const bptc::Partition& partition = bptc::partition(mode->subsets, bits.take(divided ? 5 : 0));
  const int index_bits = divided ? 3 : 4;
  const uint64_t indices = bits.take_indices(index_bits, mode->subsets, partition);
  write_texels(pixels, stride, [&](int texel) {
    const int index = indices >> (index_bits * texel) & low_bits(index_bits);
    const int weight = bptc::weight(index, index_bits);
    const glm::ivec3* const ends = &endpoints[2 * partition.subset[texel]];
    const glm::ivec3 mixed = (ends[0] * (64 - weight) + ends[1] * weight + 32) >> 6;
    return Rgba32f(to_float(mixed.r, Signed), to_float(mixed.g, Signed), to_float(mixed.b, Signed),
                   1);
  });
}

template void decode_bc6h_block<false>(const std::byte*, Rgba32f*, size_t);
template void decode_bc6h_block<true>(const std::byte*, Rgba32f*, size_t);

}  // namespace diorama
