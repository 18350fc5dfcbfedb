#pragma once

#include <cmath>

#include <glm/vec3.hpp>

#pragma GCC visibility push(default)
namespace diorama {

// The sRGB curve, between the colours that people pick and linear light.

inline float srgb_to_linear(float value) {
  return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
}

inline glm::vec3 srgb_to_linear(const glm::vec3& color) {
  return {srgb_to_linear(color.r), srgb_to_linear(color.g), srgb_to_linear(color.b)};
}

inline float linear_to_srgb(float value) {
  return value <= 0.0031308F ? value * 12.92F : 1.055F * std::pow(value, 1 / 2.4F) - 0.055F;
}

}  // namespace diorama
#pragma GCC visibility pop
