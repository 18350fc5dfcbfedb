// Gaussian splats as a view sees them, shared between C++ and GLSL.
#ifndef DIORAMA_SHADING_SPLAT_DATA_H
#define DIORAMA_SHADING_SPLAT_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

const uint splats_antialiased = 1;
const uint splats_to_encode =
    2;  // Their colours are linear, and are blended with others that are not.

// One node's splats in one view.
struct CloudData {
  mat4 clip_from_local;
  vec4 eye;  // In their space, the direction to the viewer is eye.xyz - eye.w * position.
  vec2 half_resolution;
  uint harmonic_count;
  uint flags;
  uint count;
  uint node_id;
};
CHECK_SIZE(CloudData, 104)

struct ProjectedSplat {
  vec4 place;  // Its centre's pixel, that centre's depth, and its opacity, which is 0 if it is not
               // drawn.
  vec4 shape;  // The direction of its long axis, and the standard deviations along and across that.
  vec3 color;
  uint node_id;
};
CHECK_SIZE(ProjectedSplat, 48)
DECLARE_ADDRESS(ProjectedSplat, 16)

// A splat ends this many standard deviations from its centre.
const float splat_cutoff = 3.0F;

DIORAMA_SHARED_END

#endif
