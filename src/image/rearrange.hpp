#pragma once

#include <array>

#include "diorama/image.hpp"
#include "image/color.hpp"

// These take a valid image. They keep its format, except that `bc7` is decoded to `rgba8` where
// anything has to change.

namespace diorama {

Image flip(const Image& image, bool left_to_right, bool top_to_bottom);

/// The source of red, green, blue and alpha: one of the letters `rgba`, the constant `0` or `1`,
/// or `z`, which completes the new red and green to a unit normal as normal maps store it.
using Swizzle = std::array<char, 4>;

constexpr Swizzle swizzle_of(const char (&letters)[5]) {
  return {letters[0], letters[1], letters[2], letters[3]};
}

inline constexpr Swizzle no_swizzle = swizzle_of("rgba");

Image swizzle(const Image& image, const Swizzle& sources);

/// Divides colours by alpha, in linear light if the bytes are sRGB.
Image unpremultiply(const Image& image, ColorSpace color_space);

/// Makes an `rgba8` image opaque if it is clear all over. Old formats have a spare channel that
/// some programs fill with alpha and others with zeros, and their headers do not say which.
Image ignore_unused_alpha(const Image& image);

}  // namespace diorama
