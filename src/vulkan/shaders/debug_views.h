// The values of `DebugView`, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_DEBUG_VIEWS_H
#define DIORAMA_RENDER_DEBUG_VIEWS_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

const uint debug_off = 0;
const uint debug_base_color = 1;
const uint debug_normals = 2;
const uint debug_roughness = 3;
const uint debug_metallic = 4;
const uint debug_occlusion = 5;
const uint debug_lights = 6;
const uint debug_cascades = 7;
const uint debug_detail = 8;
const uint debug_layers = 9;
const uint debug_overdraw = 10;

DIORAMA_SHARED_END

#ifndef __cplusplus
layout(constant_id = 2) const uint debug_view = debug_off;

// Black for none, then blue for 1, cyan for 2, green for 4, yellow for 8, red for 16, white for 32.
vec3 heat(uint count) {
  const float octave = log2(float(max(count, 1)));
  const vec3 color = vec3(octave - 2.0, max(min(octave, 4.0 - octave), octave - 4.0),
                          max(2.0 - octave, octave - 4.0));
  return count == 0 ? vec3(0.0) : clamp(color, 0.0, 1.0);
}

// Grey at full detail, and otherwise a hue that turns with the logarithm of the error.
vec3 detail_color(float error) {
  return error > 0.0 ? 0.55 + 0.45 * cos(log2(error) + vec3(0.0, 2.1, 4.2)) : vec3(0.6);
}
#endif

#endif
