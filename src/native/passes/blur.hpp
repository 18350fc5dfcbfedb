#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// Makes `half` the same as `image` at half its size, blurred by about one of the new texels.
void halve(const LightPlane& image, LightPlane& half);

/// How a lens would scatter `light`: the mean of blurs an octave apart, at half the size and with
/// the same energy. Null if bloom is off.
const LightPlane* find_bloom(const Frame& frame, const LightPlane& light);

}  // namespace diorama::render::native
