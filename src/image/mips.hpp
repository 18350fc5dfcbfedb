#pragma once

#include <cstdint>
#include <vector>

#include "diorama/image.hpp"
#include "image/color.hpp"

namespace diorama {

struct MipSettings {
  ColorSpace color_space = ColorSpace::linear;
  /// Weights colours by alpha, so that what hides under transparent texels does not bleed out.
  bool alpha_is_coverage = false;
  /// If this is not 0, `complete_mips` keeps the share of the pixels whose alpha reaches it.
  uint8_t cutoff = 0;
};

/// The number of levels from this size down to 1×1.
uint32_t mip_level_count(uint32_t width, uint32_t height);

/// Halves each side, rounding down to at least 1, by averaging the covered area in linear light.
/// The format stays the same.
Image next_mip(const Image& image, const MipSettings& settings);

/// Extends `levels`, which holds at least the largest level, down to 1×1, in the last one's format.
void complete_mips(std::vector<Image>& levels, const MipSettings& settings);

}  // namespace diorama
