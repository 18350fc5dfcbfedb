#pragma once

#include "diorama/image.hpp"
#include "image/color.hpp"

namespace diorama {

/// Converts between formats, reading and writing bytes as `color_space` and clamping where the
/// target needs it. An image that is already in `format` comes back without a copy. Encoding
/// `bc7` loses a little, but is deterministic and keeps flat blocks and alphas of 0 and 255 exact.
Image convert_image(const Image& image, PixelFormat format, ColorSpace color_space);

/// Throws `Error` unless `image` has pixels, and as many as its shape says.
void validate(const Image& image);

}  // namespace diorama
