#version 460

#include "gpu/bindings.h"
#include "render/passes/surfaces/surfaces.h"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "render/passes/surfaces/fragment.glsl"

layout(location = 0) out vec4 result;

void main() {
  if (HAS(feature_masked) && find_base_color().a < MATERIAL.alpha_cutoff) discard;
  result = vec4(way_back, 0.0);
}
