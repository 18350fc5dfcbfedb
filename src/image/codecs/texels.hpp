#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "diorama/image.hpp"

// Uncompressed pixels in the many layouts that files use.

namespace diorama {

/// What the bits of a channel mean.
enum class Number : uint8_t {
  unorm,            ///< 0..1.
  snorm,            ///< -1..1, which is decoded to 0..1 as normal maps store it.
  floating,         ///< 32 or 16 bits, or 11 or 10 without a sign.
  shared_exponent,  ///< Three 9-bit mantissas below a 5-bit exponent.
};

struct BitField {
  uint8_t offset = 0;
  uint8_t bits = 0;  ///< At most 32. A channel of none is black, or opaque.
};

/// A texel as a little-endian number.
struct TexelLayout {
  uint32_t size = 0;  ///< In bytes, from 1 to 16.
  std::array<BitField, 4> channels{};
  Number number = Number::unorm;

  constexpr bool has_alpha() const { return channels[3].bits > 0; }
  constexpr bool is_float() const { return number >= Number::floating; }
};

/// `order` names the fields from the lowest bit up: `r`, `g`, `b`, `a`, `l` for grey, or `x` for
/// padding. `bits` gives their sizes, or one size for all.
constexpr TexelLayout layout_of(std::string_view order, std::array<uint8_t, 4> bits,
                                Number number = Number::unorm) {
  TexelLayout layout{.number = number};
  uint8_t offset = 0;
  for (size_t i = 0; i < order.size(); ++i) {
    const BitField field{offset, bits[i] > 0 ? bits[i] : bits[0]};
    for (size_t c = 0; c < 4; ++c) {
      if (order[i] == "rgba"[c] || (order[i] == 'l' && c < 3)) layout.channels[c] = field;
    }
    offset += field.bits;
  }
  layout.size = offset / 8;
  return layout;
}

/// Throws unless a texel has 8, 16, 24 or 32 bits, and each mask is one run of bits within it.
TexelLayout layout_from_masks(uint32_t texel_bits, const std::array<uint32_t, 4>& masks);

/// Rows of texels that lie `stride` bytes apart. The last needs no padding.
struct TexelRows {
  std::span<const std::byte> bytes;
  uint32_t width = 0;
  uint32_t height = 0;
  size_t stride = 0;
};

/// Floats become `rgba32f`, and all else `rgba8`. Throws if there are too few bytes.
Image decode_texels(const TexelRows& rows, const TexelLayout& layout);

/// Looks up indices of 1, 2, 4, 8 or 16 bits; within a byte the highest come first. `palette` is
/// one `rgba8` row, for the indices from `first_index` on. Throws for any other index.
Image decode_indices(const TexelRows& rows, uint32_t bits, const Image& palette,
                     uint32_t first_index = 0);

}  // namespace diorama
