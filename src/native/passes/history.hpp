#pragma once

#include "native/drawing/rasterizer.hpp"

namespace diorama::render::native {

/// Null if the frame starts afresh.
const History* earlier_history(const Frame& frame);

/// Temporal anti-aliasing: returns `light` blended with that of earlier frames, which a still
/// picture averages and a moving one follows. `picture` drew it.
const LightPlane& blend_history(const Frame& frame, const Rasterizer& picture,
                                const LightPlane& light, const Plane<float>& distances);

}  // namespace diorama::render::native
