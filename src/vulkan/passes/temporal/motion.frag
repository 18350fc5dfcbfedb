#version 460

#include "gpu/bindings.h"
#include "vulkan/drawing/surfaces.h"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "vulkan/drawing/fragment.glsl"

layout(location = 0) out vec4 result;

void main() {
  if (HAS(feature_masked) && find_base_color().a < MATERIAL.alpha_cutoff) discard;
  result = vec4(way_back, 0.0);
}
