#pragma once

#include <cmath>
#include <cstdint>

namespace diorama {

/// What the bytes of an `rgba8` image mean. Alpha is always linear.
enum class ColorSpace : uint8_t { linear, srgb };

inline float srgb_to_linear(float value) {
  return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
}

inline float linear_to_srgb(float value) {
  return value <= 0.0031308F ? value * 12.92F : 1.055F * std::pow(value, 1 / 2.4F) - 0.055F;
}

}  // namespace diorama
