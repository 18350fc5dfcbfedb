#include "image/convert.hpp"

#include <algorithm>
#include <array>

#include "image/blocks/blocks.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

/// NaN becomes zero.
uint8_t to_byte(float value) {
  return value > 0.0F ? static_cast<uint8_t>(std::lrint(std::min(value, 1.0F) * 255.0F)) : 0;
}

Image to_floats(const Image& image, ColorSpace color_space) {
  std::array<float, 256> color{};
  for (size_t code = 0; code < color.size(); ++code) {
    const float value = static_cast<float>(code) / 255.0F;
    color[code] = color_space == ColorSpace::srgb ? srgb_to_linear(value) : value;
  }
  return map_pixels<Rgba8, Rgba32f>(image, [&](Rgba8 pixel) {
    return Rgba32f(color[pixel.r], color[pixel.g], color[pixel.b],
                   static_cast<float>(pixel.a) / 255.0F);
  });
}

Image to_bytes(const Image& image, ColorSpace color_space) {
  const auto color = [&](float value) {
    return to_byte(color_space == ColorSpace::srgb ? linear_to_srgb(value) : value);
  };
  return map_pixels<Rgba32f, Rgba8>(image, [&](const Rgba32f& pixel) {
    return Rgba8(color(pixel.r), color(pixel.g), color(pixel.b), to_byte(pixel.a));
  });
}

}  // namespace

Image convert_image(const Image& image, PixelFormat format, ColorSpace color_space) {
  validate(image);
  if (image.format == format) return image;
  Image bytes = image;
  if (image.format == PixelFormat::rgba32f) bytes = to_bytes(image, color_space);
  if (image.format == PixelFormat::bc7) {
    bytes = decode_blocks(image.pixels.span(), image.width, image.height, decode_bc7_block);
  }
  if (format == PixelFormat::rgba32f) return to_floats(bytes, color_space);
  return format == PixelFormat::bc7 ? encode_bc7(bytes) : bytes;
}

}  // namespace diorama
