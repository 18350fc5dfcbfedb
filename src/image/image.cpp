#include "diorama/image.hpp"

#include <array>

#include "base/fail.hpp"
#include "image/blocks/blocks.hpp"
#include "image/convert.hpp"
#include "image/pixels.hpp"

namespace diorama {

glm::vec4 Image::pixel(uint32_t x, uint32_t y) const {
  if (x >= width || y >= height) {
    fail(ErrorKind::usage, "pixel ({}, {}) lies outside an image of {}x{}", x, y, width, height);
  }
  validate(*this);
  if (format == PixelFormat::bc7) {
    const size_t block = y / block_side * block_count(width, 1) + x / block_side;
    std::array<Rgba8, 16> texels;
    decode_bc7_block(&pixels[block * bc7_block_size], texels.data(), block_side);
    return glm::vec4(texels[y % block_side * block_side + x % block_side]) / 255.0F;
  }
  const size_t index = size_t{y} * width + x;
  if (format == PixelFormat::rgba32f) return pixels_of<Rgba32f>(*this)[index];
  return glm::vec4(pixels_of<Rgba8>(*this)[index]) / 255.0F;
}

size_t image_size_in_bytes(PixelFormat format, uint32_t width, uint32_t height) {
  size_t count = size_t{width} * height;
  size_t size_of_each = format == PixelFormat::rgba8 ? sizeof(Rgba8) : sizeof(Rgba32f);
  if (format == PixelFormat::bc7) {
    count = block_count(width, height);
    size_of_each = bc7_block_size;
  }
  size_t size = 0;
  if (__builtin_mul_overflow(count, size_of_each, &size)) {
    fail("an image of {}x{} does not fit in memory", width, height);
  }
  return size;
}

void validate(const Image& image) {
  const size_t expected = image_size_in_bytes(image.format, image.width, image.height);
  if (expected == 0) fail("an image of {}x{} has no pixels", image.width, image.height);
  if (image.pixels.size() != expected) {
    fail("an image of {}x{} needs {} bytes, but has {}", image.width, image.height, expected,
         image.pixels.size());
  }
}

}  // namespace diorama
