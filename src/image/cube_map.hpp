#pragma once

#include <span>

#include "diorama/image.hpp"

namespace diorama {

/// Unfolds six equal squares, in the order +X, -X, +Y, -Y, +Z, -Z of a Vulkan cube map, into an
/// image for `Shot::environment` that is four faces wide, up to 16384 pixels. Cube maps are
/// left-handed, so the +Z face goes towards the world's -Z, and nothing is mirrored. Floats stay
/// floats; anything else is taken as sRGB and becomes `rgba8`.
Image equirectangular_from_cube(std::span<const Image, 6> faces);

}  // namespace diorama
