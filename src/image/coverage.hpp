#pragma once

#include <span>

#include "diorama/image.hpp"

namespace diorama {

/// Scales the alpha of each of `levels` after the first, so that as large a share of it reaches
/// `cutoff` as of the first. Plain averages would thin out masked leaves with distance (Castaño,
/// "Computing Alpha Mipmaps"). The levels are `rgba8`, and `cutoff` is from 1 to 255.
void keep_coverage(std::span<Image> levels, uint8_t cutoff);

}  // namespace diorama
