// What passes tell the host, and where they find the view. Shared between C++ and GLSL.
#ifndef DIORAMA_VULKAN_COUNTERS_H
#define DIORAMA_VULKAN_COUNTERS_H

#include "shading/frame_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// Tallies that passes add to and the host reads back.
struct Counters {
  uint objects_visible;
  uint clusters_drawn;
  uint indirect_draws;
  uint triangles_low;
  uint triangles_high;
  uint runs_needed;  // These are the places that lists were asked for, which may exceed their room.
  uint clusters_needed;
  uint triangles_needed;
  uint transparent_fragments;
  float adapted_stops;  // Of automatic exposure.
};
CHECK_SIZE(Counters, 40)
DECLARE_ADDRESS(Counters, 4)

const uint view_slot = 0;

DIORAMA_SHARED_END

#endif
