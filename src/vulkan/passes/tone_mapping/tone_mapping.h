// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_TONE_MAPPING_H
#define DIORAMA_RENDER_TONE_MAPPING_H

#include "vulkan/shaders/counters.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// The values of `ToneMapping`, and one for output that stays linear and unbounded.
const uint curve_neutral = 0;
const uint curve_aces = 1;
const uint curve_agx = 2;
const uint curve_reinhard = 3;
const uint curve_uchimura = 4;
const uint curve_none = 5;
const uint curve_linear_output = 6;

struct MapTones {
  ADDRESS(Counters) counters;
  vec4 background;  // Linear and premultiplied.
  float exposure;   // A factor.
  float bloom_strength;
  vec2 pixel_size;
};
CHECK_SIZE(MapTones, 40)

DIORAMA_SHARED_END

#endif
