// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_EXPOSURE_H
#define DIORAMA_RENDER_EXPOSURE_H

#include "vulkan/shaders/counters.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct MeterLight {
  ADDRESS(Counters) counters;
  float earlier_stops;
  float earlier_share;
};

DIORAMA_SHARED_END

#endif
