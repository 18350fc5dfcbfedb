#include "formats/classic/map_conversion.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "image/pixels.hpp"
#include "image/resize.hpp"

namespace diorama {
namespace {

uint8_t grey_of(const Rgba8& pixel) {
  return static_cast<uint8_t>((pixel.r + 2 * pixel.g + pixel.b + 2) / 4);
}

/// `combine` of each pair of pixels, at the larger size. An absent image is opaque white.
template <class Combine>
Image combine_images(Image a, ColorSpace a_space, Image b, const Combine& combine) {
  const uint32_t width = std::max(a.width, b.width);
  const uint32_t height = std::max(a.height, b.height);
  const auto fit = [&](Image& image, ColorSpace space) {
    if (!image.pixels.empty() && (image.width != width || image.height != height)) {
      image = resize(image, width, height, {space});
    }
    return pixels_of<Rgba8>(image);
  };
  const std::span<const Rgba8> first = fit(a, a_space);
  const std::span<const Rgba8> second = fit(b, ColorSpace::linear);
  return build_image<Rgba8>(width, height, [&](std::span<Rgba8> out) {
    for (size_t i = 0; i < out.size(); ++i) {
      out[i] =
          combine(first.empty() ? Rgba8(255) : first[i], second.empty() ? Rgba8(255) : second[i]);
    }
  });
}

}  // namespace

Image pack_opacity(const Image& color, const Image& opacity) {
  const bool has_alpha =
      std::ranges::any_of(pixels_of<Rgba8>(opacity), [](Rgba8 one) { return one.a < 255; });
  // A colour picture that is named as its own opacity means its alpha, even if it has none.
  if (color == opacity) return color;
  return combine_images(color, ColorSpace::srgb, opacity, [&](Rgba8 rgb, Rgba8 mask) {
    return Rgba8(rgb.r, rgb.g, rgb.b, has_alpha ? mask.a : grey_of(mask));
  });
}

bool is_cut_out(const Image& image) {
  size_t partial = 0;
  size_t solid = 0;
  for (const Rgba8& pixel : pixels_of<Rgba8>(image)) {
    partial += pixel.a > 8 && pixel.a < 247 ? 1 : 0;
    solid += pixel.a >= 247 ? 1 : 0;
  }
  return partial <= solid / 8;
}

bool has_holes(const Image& image) {
  const std::span<const Rgba8> pixels = pixels_of<Rgba8>(image);
  return std::ranges::any_of(pixels, [](Rgba8 one) { return one.a <= 8; }) &&
         std::ranges::any_of(pixels, [](Rgba8 one) { return one.a >= 128; });
}

Image pack_metallic_roughness(const Image& metallic, const Image& roughness, bool is_gloss) {
  return combine_images(metallic, ColorSpace::linear, roughness, [&](Rgba8 metal, Rgba8 rough) {
    return Rgba8(255, is_gloss ? 255 - grey_of(rough) : grey_of(rough), grey_of(metal), 255);
  });
}

bool looks_like_normal_map(const Image& image) {
  glm::dvec3 mean(0);
  for (const Rgba8& pixel : pixels_of<Rgba8>(image)) mean += glm::dvec3(pixel);
  mean /= 255.0 * image.width * image.height;
  return mean.b > 0.75 && mean.b > std::max(mean.r, mean.g) + 0.05;
}

Image normals_from_heights(const Image& heights) {
  const std::span<const Rgba8> pixels = pixels_of<Rgba8>(heights);
  const size_t width = heights.width;
  const size_t height = heights.height;
  const auto at = [&](size_t x, size_t y) -> float {
    return grey_of(pixels[y % height * width + x % width]);
  };
  const float slope_per_step = static_cast<float>(width) / (64 * 255 * 2);
  return build_image<Rgba8>(heights.width, heights.height, [&](std::span<Rgba8> out) {
    parallel_for(height, [&](size_t y) {
      for (size_t x = 0; x < width; ++x) {
        // Rows run down the picture, and a normal map's Y runs up it.
        const glm::vec2 downhill(at(x + width - 1, y) - at(x + 1, y),
                                 at(x, y + 1) - at(x, y + height - 1));
        const glm::vec3 normal = glm::normalize(glm::vec3(downhill * slope_per_step, 1));
        out[y * width + x] = Rgba8(normal * 127.5F + 128.0F, 255);
      }
    });
  });
}

}  // namespace diorama
