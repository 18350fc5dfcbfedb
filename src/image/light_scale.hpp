#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include <glm/common.hpp>

#include "image/color.hpp"
#include "image/pixels.hpp"

namespace diorama {

/// Translates between bytes and linear light in 16-bit fixed point, by table.
class LightScale {
 public:
  static const LightScale& of(ColorSpace color_space) {
    static const LightScale linear(ColorSpace::linear);
    static const LightScale srgb(ColorSpace::srgb);
    return color_space == ColorSpace::srgb ? srgb : linear;
  }

  uint32_t light(uint8_t code) const { return lights_[code]; }
  uint8_t code(uint32_t light) const { return codes_[light / step]; }

  glm::vec4 load(Rgba8 pixel) const {
    return {light(pixel.r), light(pixel.g), light(pixel.b), pixel.a};
  }
  Rgba8 store(const glm::vec4& value) const {
    const glm::uvec4 rounded(glm::min(value + 0.5F, glm::vec4(white, white, white, 255)));
    return {code(rounded.r), code(rounded.g), code(rounded.b), rounded.a};
  }

 private:
  static constexpr uint32_t white = 65535;
  static constexpr uint32_t step = 8;  // The darkest sRGB codes lie 20 apart.

  explicit LightScale(ColorSpace color_space) {
    const bool srgb = color_space == ColorSpace::srgb;
    for (size_t i = 0; i < lights_.size(); ++i) {
      const float value = static_cast<float>(i) / 255;
      lights_[i] = std::lrint((srgb ? srgb_to_linear(value) : value) * white);
    }
    for (size_t i = 0; i < codes_.size(); ++i) {
      const float value = (static_cast<float>(i) + 0.5F) * step / white;
      codes_[i] = std::lrint((srgb ? linear_to_srgb(value) : value) * 255);
    }
  }

  std::array<uint16_t, 256> lights_{};
  std::array<uint8_t, white / step + 1> codes_{};
};

/// Stands in for `LightScale` where the pixels already are linear light.
struct FloatScale {
  static glm::vec4 load(const Rgba32f& pixel) { return pixel; }
  static Rgba32f store(const glm::vec4& value) { return value; }
};

}  // namespace diorama
