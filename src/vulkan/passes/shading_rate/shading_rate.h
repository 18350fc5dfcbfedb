// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_SHADING_RATE_H
#define DIORAMA_RENDER_SHADING_RATE_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// Each texel of the rate image holds 1, 2 or 4 for a square tile of this side: the side of the
// blocks in it that share one sample.
const uint rate_tile_side = 16;

struct FindRates {
  vec2 texel_size;  // Of what is shaded, as a share of the picture.
  float exposure;   // A factor.
};

DIORAMA_SHARED_END

#endif
