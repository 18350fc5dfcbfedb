#include "image/blocks/blocks.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"

namespace diorama {
namespace {

/// `rows` holds up to four whole rows of the image.
template <PixelType Pixel>
void decode_block_row(const std::byte* block, size_t block_size, std::span<Pixel> rows,
                      size_t width, BlockDecoder<Pixel> decode) {
  const size_t height = rows.size() / width;
  size_t x = 0;
  for (; height == block_side && x + block_side <= width; x += block_side, block += block_size) {
    decode(block, &rows[x], width);
  }
  for (; x < width; x += block_side, block += block_size) {
    std::array<Pixel, 16> pixels;
    decode(block, pixels.data(), block_side);
    for (size_t y = 0; y < height; ++y) {
      std::copy_n(&pixels[y * block_side], std::min<size_t>(block_side, width - x),
                  &rows[y * width + x]);
    }
  }
}

}  // namespace

template <PixelType Pixel>
Image decode_blocks(std::span<const std::byte> blocks, uint32_t width, uint32_t height,
                    BlockDecoder<Pixel> decode) {
  const size_t block_size = blocks.size() / block_count(width, height);
  const size_t row_count = divide_up(height, block_side);
  const size_t row_bytes = blocks.size() / row_count;
  const size_t row_pixels = size_t{width} * block_side;
  return build_image<Pixel>(width, height, [&](std::span<Pixel> pixels) {
    parallel_chunks(
        row_count, divide_up(pixels_per_task, row_pixels), [&](size_t begin, size_t end) {
          for (size_t row = begin; row < end; ++row) {
            const std::span<Pixel> rest = pixels.subspan(row * row_pixels);
            decode_block_row(&blocks[row * row_bytes], block_size,
                             rest.first(std::min(row_pixels, rest.size())), width, decode);
          }
        });
  });
}

template Image decode_blocks(std::span<const std::byte>, uint32_t, uint32_t, BlockDecoder<Rgba8>);
template Image decode_blocks(std::span<const std::byte>, uint32_t, uint32_t, BlockDecoder<Rgba32f>);

}  // namespace diorama
