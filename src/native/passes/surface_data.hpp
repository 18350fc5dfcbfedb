#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// Draws the scene with no anti-aliasing. A blended surface counts where its alpha reaches
/// `least_alpha`.
SurfaceSamples find_surface_data(const Frame& frame, float least_alpha);

}  // namespace diorama::render::native
