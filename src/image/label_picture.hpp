#pragma once

#include "diorama/image.hpp"
#include "diorama/pixel_data.hpp"

namespace diorama {

/// Shows a label to the eye, on black. The data must have it.
Image label_picture(const PixelData& data, Label label);

}  // namespace diorama
