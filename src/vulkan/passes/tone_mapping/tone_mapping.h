// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_TONE_MAPPING_H
#define DIORAMA_RENDER_TONE_MAPPING_H

#include "shading/output_data.h"
#include "vulkan/shaders/counters.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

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
