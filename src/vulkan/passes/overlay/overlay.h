// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_OVERLAY_H
#define DIORAMA_RENDER_OVERLAY_H

#include "shading/output_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// See `Line`.
struct LineData {
  vec4 color;  // Linear and premultiplied.
  vec3 from;
  float width;
  vec3 to;
  float hidden_opacity;
};
CHECK_SIZE(LineData, 48)
DECLARE_ADDRESS(LineData, 16)

struct DrawOutline {
  vec4 color;
  float width;
};

DIORAMA_SHARED_END

#endif
