#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include <absl/functional/function_ref.h>
#include <glm/ext/vector_uint4_sized.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "base/bytes.hpp"
#include "base/parallel.hpp"
#include "diorama/image.hpp"

namespace diorama {

using Rgba8 = glm::u8vec4;
using Rgba32f = glm::vec4;

template <class Pixel>
concept PixelType = std::is_same_v<Pixel, Rgba8> || std::is_same_v<Pixel, Rgba32f>;

/// Like `Bytes::build`, but throws `Error` if memory runs out.
Bytes build_pixels(size_t size, absl::FunctionRef<void(std::span<std::byte>)> fill);

/// Makes an image whose uninitialised pixels `fill(std::span<Pixel>)` writes.
template <PixelType Pixel, class Fill>
Image build_image(uint32_t width, uint32_t height, const Fill& fill) {
  constexpr auto format = std::is_same_v<Pixel, Rgba8> ? PixelFormat::rgba8 : PixelFormat::rgba32f;
  return {width, height, format,
          build_pixels(image_size_in_bytes(format, width, height),
                       [&](std::span<std::byte> bytes) { fill(writable_as<Pixel>(bytes)); })};
}

/// `Pixel` must match the image's format.
template <PixelType Pixel>
std::span<const Pixel> pixels_of(const Image& image) {
  return view_as<Pixel>(image.pixels.span());
}

/// Enough pixels to be worth a task of their own.
inline constexpr size_t pixels_per_task = size_t{1} << 15;

/// Makes an image of `convert(pixel)` for each pixel, on all cores.
template <PixelType From, PixelType To, class Convert>
Image map_pixels(const Image& image, const Convert& convert) {
  const std::span<const From> source = pixels_of<From>(image);
  return build_image<To>(image.width, image.height, [&](std::span<To> target) {
    parallel_chunks(source.size(), pixels_per_task, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) target[i] = convert(source[i]);
    });
  });
}

}  // namespace diorama
