#version 460

#extension GL_EXT_demote_to_helper_invocation : require

#include "gpu/bindings.h"
#include "render/passes/surfaces/surfaces.h"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "render/passes/surfaces/shade.glsl"

layout(location = 0) out vec4 result;

void main() {
  if (HAS(feature_edges)) {
    result = vec4(surfaces.edge_color, 1.0);
    return;
  }
  const vec4 base_color = find_base_color();
  // Demoted rather than discarded, because its neighbours still need it for derivatives.
  if (HAS(feature_masked) && base_color.a < MATERIAL.alpha_cutoff) demote;
  result = vec4(shade(base_color.rgb), 1.0);
}
