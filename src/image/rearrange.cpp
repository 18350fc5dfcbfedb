#include "image/rearrange.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "image/convert.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

Image as_bytes(const Image& image) {
  return convert_image(image, PixelFormat::rgba8, ColorSpace::linear);
}

template <class Pixel>
Image flip_pixels(const Image& image, bool left_to_right, bool top_to_bottom) {
  const size_t width = image.width;
  return build_image<Pixel>(image.width, image.height, [&](std::span<Pixel> target) {
    for (size_t y = 0; y < image.height; ++y) {
      const size_t source = top_to_bottom ? image.height - 1 - y : y;
      const std::span<Pixel> row = target.subspan(y * width, width);
      std::ranges::copy(pixels_of<Pixel>(image).subspan(source * width, width), row.begin());
      if (left_to_right) std::ranges::reverse(row);
    }
  });
}

/// Components are stored with -1..1 mapped to 0..1.
float normal_z(float stored_x, float stored_y) {
  const float x = 2 * stored_x - 1;
  const float y = 2 * stored_y - 1;
  return 0.5F + 0.5F * std::sqrt(std::max(0.0F, 1 - x * x - y * y));
}

template <class Pixel>
Image swizzle_pixels(const Image& image, const Swizzle& sources) {
  using Channel = Pixel::value_type;
  constexpr bool bytes = std::is_integral_v<Channel>;
  constexpr float one = bytes ? 255.0F : 1.0F;
  std::array<size_t, 4> from{};
  std::ranges::transform(sources, from.begin(),
                         [](char letter) { return std::string_view("rgba01z").find(letter); });
  const bool needs_z = std::ranges::count(sources, 'z') > 0;
  return map_pixels<Pixel, Pixel>(image, [=](const Pixel& pixel) {
    std::array<Channel, 7> values = {
        pixel.r, pixel.g, pixel.b, pixel.a, 0, static_cast<Channel>(one), 0};
    if (needs_z) {
      const float z = normal_z(values[from[0]] / one, values[from[1]] / one);
      values.back() = z * one + (bytes ? 0.5F : 0.0F);
    }
    return Pixel(values[from[0]], values[from[1]], values[from[2]], values[from[3]]);
  });
}

}  // namespace

Image flip(const Image& image, bool left_to_right, bool top_to_bottom) {
  if (!left_to_right && !top_to_bottom) return image;
  return image.format == PixelFormat::rgba32f
             ? flip_pixels<Rgba32f>(image, left_to_right, top_to_bottom)
             : flip_pixels<Rgba8>(as_bytes(image), left_to_right, top_to_bottom);
}

Image swizzle(const Image& image, const Swizzle& sources) {
  if (sources == no_swizzle) return image;
  return image.format == PixelFormat::rgba32f ? swizzle_pixels<Rgba32f>(image, sources)
                                              : swizzle_pixels<Rgba8>(as_bytes(image), sources);
}

Image unpremultiply(const Image& image, ColorSpace color_space) {
  Image straight = map_pixels<Rgba32f, Rgba32f>(
      convert_image(image, PixelFormat::rgba32f, color_space), [](const Rgba32f& pixel) {
        return pixel.a > 0.0F ? Rgba32f(glm::vec3(pixel) / pixel.a, pixel.a) : pixel;
      });
  if (image.format == PixelFormat::rgba32f) return straight;
  return convert_image(straight, PixelFormat::rgba8, color_space);
}

Image ignore_unused_alpha(const Image& image) {
  const bool used =
      std::ranges::any_of(pixels_of<Rgba8>(image), [](Rgba8 one) { return one.a > 0; });
  return used ? image : swizzle(image, swizzle_of("rgb1"));
}

}  // namespace diorama
