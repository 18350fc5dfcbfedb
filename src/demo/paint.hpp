#pragma once

#include <cstdint>
#include <span>

#include "base/parallel.hpp"
#include "diorama/math.hpp"
#include "image/pixels.hpp"

// Tools for procedural textures. Colours here are sRGB-encoded, as a painter would pick them.

namespace diorama::demo {

/// An opaque colour from 0xRRGGBB.
constexpr glm::vec4 rgb(uint32_t code) {
  const auto channel = [code](int shift) { return static_cast<float>(code >> shift & 255) / 255; };
  return {channel(16), channel(8), channel(0), 1.0F};
}

/// The colour at `t` of a gradient whose `stops` are spread evenly from 0 to 1.
glm::vec4 gradient(std::span<const glm::vec4> stops, float t);

/// A repeatable number from -1 to 1 that looks unrelated to those of other seeds.
float scatter(uint32_t seed);

/// Smooth value noise from -1 to 1, with features about one unit wide.
float noise(const glm::vec3& point);

/// The sum of `octaves` noises, each twice as fine and half as strong as the last. From -1 to 1.
float fractal_noise(glm::vec3 point, int octaves);

/// Makes an image of `color_at(x, y)`, on all cores. Channels must lie between 0 and 1.
template <class ColorAt>
Image paint_pixels(uint32_t width, uint32_t height, const ColorAt& color_at) {
  return build_image<Rgba8>(width, height, [&](std::span<Rgba8> pixels) {
    parallel_for(height, [&](size_t y) {
      for (uint32_t x = 0; x < width; ++x) {
        const glm::ivec4 color(color_at(x, static_cast<uint32_t>(y)) * 255.0F + 0.5F);
        pixels[y * width + x] = color;
      }
    });
  });
}

/// Makes an image of `color_at(uv)`, on all cores.
template <class ColorAt>
Image paint(uint32_t width, uint32_t height, const ColorAt& color_at) {
  const glm::vec2 texel = 1.0F / glm::vec2(width, height);
  return paint_pixels(width, height, [&](uint32_t x, uint32_t y) {
    return color_at((glm::vec2(x, y) + 0.5F) * texel);
  });
}

/// Reads the red channel of `heights` as a relief whose full range is `depth` texels.
Image normal_map(const Image& heights, float depth);

}  // namespace diorama::demo
