#version 460

// Unmasked surfaces use it too: Mesa 25.0 loses push constants after a pipeline without one.

#include "gpu/bindings.h"
#include "vulkan/drawing/surfaces.h"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "vulkan/drawing/fragment.glsl"

void main() {
  if (HAS(feature_masked) && find_base_color().a < MATERIAL.alpha_cutoff) discard;
}
