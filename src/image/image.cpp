#include "diorama/image.hpp"

#include "base/fail.hpp"
#include "image/convert.hpp"
#include "image/pixels.hpp"

namespace diorama {

glm::vec4 Image::pixel(uint32_t x, uint32_t y) const {
  if (x >= width || y >= height) {
    fail("pixel ({}, {}) lies outside an image of {}x{}", x, y, width, height);
  }
  validate(*this);
  const size_t index = size_t{y} * width + x;
  if (format == PixelFormat::rgba32f) return pixels_of<Rgba32f>(*this)[index];
  return glm::vec4(pixels_of<Rgba8>(*this)[index]) / 255.0F;
}

size_t image_size_in_bytes(PixelFormat format, uint32_t width, uint32_t height) {
  const size_t pixel_size = format == PixelFormat::rgba8 ? sizeof(Rgba8) : sizeof(Rgba32f);
  size_t size = 0;
  if (__builtin_mul_overflow(size_t{width} * height, pixel_size, &size)) {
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
