#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "image/pixels.hpp"

// Formats that store each square of 4×4 pixels in a block of fixed size. Blocks run in rows from
// the top left, and those on the right and bottom edges may reach past the image.

namespace diorama {

inline constexpr uint32_t block_side = 4;
inline constexpr size_t bc7_block_size = 16;

constexpr size_t block_count(uint32_t width, uint32_t height) {
  return divide_up<size_t>(width, block_side) * divide_up<size_t>(height, block_side);
}

/// Writes a block's 4×4 pixels, in rows that lie `stride` pixels apart.
template <PixelType Pixel>
using BlockDecoder = void (*)(const std::byte* block, Pixel* pixels, size_t stride);

/// Decodes an image on all cores. `blocks` must hold all of its blocks, and nothing else.
template <PixelType Pixel>
Image decode_blocks(std::span<const std::byte> blocks, uint32_t width, uint32_t height,
                    BlockDecoder<Pixel> decode);

/// A block's texels are numbered 0 to 15, row by row.
template <class Pixel>
Pixel& texel_at(Pixel* pixels, size_t stride, int texel) {
  return pixels[texel / 4 * stride + texel % 4];
}

/// Writes `color_of(texel)` for each texel of a block, in order.
template <class Pixel, class ColorOf>
[[gnu::always_inline]] inline void write_texels(Pixel* pixels, size_t stride, ColorOf color_of) {
#pragma GCC unroll 16
  for (int texel = 0; texel < 16; ++texel) {
    texel_at(pixels, stride, texel) = std::bit_cast<Pixel>(color_of(texel));
  }
}

// Blocks of BC1 and BC4 have 8 bytes, and the others 16. BC4 decodes to grey, and BC5 to red and
// green; their signed forms map -1..1 to 0..255.

void decode_bc1_block(const std::byte* block, Rgba8* pixels, size_t stride);
void decode_bc2_block(const std::byte* block, Rgba8* pixels, size_t stride);
void decode_bc3_block(const std::byte* block, Rgba8* pixels, size_t stride);
template <bool Signed>
void decode_bc4_block(const std::byte* block, Rgba8* pixels, size_t stride);
template <bool Signed>
void decode_bc5_block(const std::byte* block, Rgba8* pixels, size_t stride);
template <bool Signed>
void decode_bc6h_block(const std::byte* block, Rgba32f* pixels, size_t stride);
void decode_bc7_block(const std::byte* block, Rgba8* pixels, size_t stride);

/// Throws `Error` for a block that is not valid.
void decode_uastc_block(const std::byte* block, Rgba8* pixels, size_t stride);

/// Compresses a valid `rgba8` image on all cores. The result depends only on the pixels. A block
/// of one colour is exact, and so is every alpha of 0 or 255.
Image encode_bc7(const Image& image);

}  // namespace diorama
