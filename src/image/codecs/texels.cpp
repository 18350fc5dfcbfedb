#include "image/codecs/texels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <glm/gtc/packing.hpp>

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "image/blocks/block_bits.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

/// Calls `read(row, x)` for each pixel, on all cores.
template <class Pixel, class Read>
Image read_rows(const TexelRows& rows, size_t texel_bits, const Read& read) {
  const size_t width = rows.width;
  if (rows.bytes.size() < (rows.height - 1) * rows.stride + divide_up(width * texel_bits, 8)) {
    fail("the data ends too soon");
  }
  return build_image<Pixel>(rows.width, rows.height, [&](std::span<Pixel> pixels) {
    parallel_chunks(rows.height, divide_up(pixels_per_task, width), [&](size_t begin, size_t end) {
      // A local copy cannot be changed by the writes, so its captures can stay in registers.
      const Read read_pixel = read;
      for (size_t y = begin; y < end; ++y) {
        const std::byte* const source = &rows.bytes[y * rows.stride];
        const std::span<Pixel> target = pixels.subspan(y * width, width);
        for (size_t x = 0; x < target.size(); ++x) target[x] = read_pixel(source, x);
      }
    });
  });
}

uint32_t read_field(const std::byte* texel, BitField field) {
  uint64_t word = 0;
  for (int byte = (field.offset + field.bits - 1) / 8; byte >= field.offset / 8; --byte) {
    word = word << 8 | std::to_integer<uint64_t>(texel[byte]);
  }
  return word >> field.offset % 8 & low_bits(field.bits);
}

uint8_t read_byte(const std::byte* texel, BitField field, Number number) {
  uint64_t value = read_field(texel, field);
  uint64_t largest = low_bits(field.bits);
  if (number == Number::snorm && field.bits > 1) {
    // The lowest two codes both mean -1.
    value = std::max<uint64_t>(value ^ (largest + 1) / 2, 1) - 1;
    --largest;
  }
  return (value * 255 + largest / 2) / largest;
}

float read_float(const std::byte* texel, BitField field, Number number) {
  const uint32_t value = read_field(texel, field);
  if (number == Number::shared_exponent) {
    return std::ldexp(static_cast<float>(value), static_cast<int>(read_field(texel, {27, 5})) - 24);
  }
  if (field.bits == 32) return std::bit_cast<float>(value);
  // The small floats are half floats without the sign and the last bits.
  return glm::unpackHalf1x16(field.bits == 16 ? value : value << (15 - field.bits));
}

template <class Pixel, class ReadChannel>
Image read_channels(const TexelRows& rows, const TexelLayout& layout, ReadChannel read) {
  const Pixel absent(0, 0, 0, std::is_same_v<Pixel, Rgba8> ? 255 : 1);
  return read_rows<Pixel>(rows, 8 * layout.size, [=](const std::byte* row, size_t x) {
    const auto channel = [&](int c) {
      const BitField field = layout.channels[c];
      return field.bits > 0 ? read(row + x * layout.size, field, layout.number) : absent[c];
    };
    return Pixel(channel(0), channel(1), channel(2), channel(3));
  });
}

}  // namespace

TexelLayout layout_from_masks(uint32_t texel_bits, const std::array<uint32_t, 4>& masks) {
  if (texel_bits == 0 || texel_bits > 32 || texel_bits % 8 != 0) {
    fail(ErrorKind::unsupported, "pixels of {} bits are not supported", texel_bits);
  }
  TexelLayout layout{.size = texel_bits / 8};
  for (size_t c = 0; c < masks.size(); ++c) {
    if (masks[c] == 0) continue;
    const uint8_t offset = std::countr_zero(masks[c]);
    const uint8_t bits = std::popcount(masks[c]);
    if (masks[c] >> offset != low_bits(bits) || masks[c] > low_bits(texel_bits)) {
      fail("the channel mask {:#x} is not a run of bits in a pixel of {}", masks[c], texel_bits);
    }
    layout.channels[c] = {offset, bits};
  }
  return layout;
}

Image decode_texels(const TexelRows& rows, const TexelLayout& layout) {
  if (layout.is_float()) return read_channels<Rgba32f>(rows, layout, read_float);
  const bool whole_bytes = std::ranges::all_of(layout.channels, [](BitField field) {
    return field.offset % 8 == 0 && (field.bits == 8 || field.bits == 0);
  });
  if (!whole_bytes || layout.number != Number::unorm) {
    return read_channels<Rgba8>(rows, layout, read_byte);
  }
  return read_channels<Rgba8>(rows, layout, [](const std::byte* texel, BitField field, Number) {
    return std::to_integer<uint8_t>(texel[field.offset / 8]);
  });
}

Image decode_indices(const TexelRows& rows, uint32_t bits, const Image& palette,
                     uint32_t first_index) {
  const std::span<const Rgba8> colors = pixels_of<Rgba8>(palette);
  return read_rows<Rgba8>(rows, bits, [=](const std::byte* row, size_t x) {
    const std::byte* const byte = row + x * bits / 8;
    const uint32_t index =
        bits == 16 ? load_unaligned<uint16_t>(byte)
                   : std::to_integer<uint32_t>(*byte) >> (8 - bits - x * bits % 8) & low_bits(bits);
    if (index - first_index >= colors.size()) fail("colour {} is not in the palette", index);
    return colors[index - first_index];
  });
}

}  // namespace diorama
