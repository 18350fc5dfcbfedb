#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// Draws shadow maps, and finds occlusion and fog: all that lights the frame's surfaces.
Lighting find_light(const Frame& frame);

}  // namespace diorama::render::native
