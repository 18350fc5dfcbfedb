#pragma once

#include <cstdint>

#include "diorama/image.hpp"
#include "image/mips.hpp"

namespace diorama {

/// Scales an image in linear light and keeps its format. Along an axis that shrinks, each pixel
/// averages the area that it covers; along one that grows, it is interpolated linearly.
Image resize(const Image& image, uint32_t width, uint32_t height, const MipSettings& settings);

}  // namespace diorama
