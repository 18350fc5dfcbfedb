// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_TEMPORAL_H
#define DIORAMA_RENDER_TEMPORAL_H

#include "vulkan/shaders/counters.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct BlendHistory {
  Reprojection earlier;
  vec2 jitter;
  float weight;  // Of this frame.
};

const uint history_light_slot = 0;
const uint history_earlier_light_slot = 1;
const uint history_earlier_distances_slot = 2;
const uint history_motion_slot = 3;
const uint history_depth_slot = 4;  // The next is for multisampled depth.

DIORAMA_SHARED_END

#endif
