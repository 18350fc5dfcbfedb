#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "diorama/image.hpp"
#include "image/color.hpp"

namespace diorama {

/// Decodes a file for use as a 2D texture, with the mip levels that it holds, largest first. There
/// is at least one, and the chain may stop short of 1×1. An array or cube map gives its first
/// layer or face. BC7 stays `bc7`, unless the file asks for a flip, a swizzle or division by alpha.
/// Throws `Error` as `decode_image` does.
std::vector<Image> decode_levels(std::span<const std::byte> file);

/// The same for a texture whose bytes will be taken as `use`. Colours that the file declares to be
/// linear come as floats.
std::vector<Image> decode_levels(std::span<const std::byte> file, ColorSpace use);

}  // namespace diorama
