// Shared between C++ and GLSL.
#ifndef DIORAMA_CANVAS_H
#define DIORAMA_CANVAS_H

#include "gpu/bindings.h"

DIORAMA_SHARED_BEGIN(canvas)

// See `Drawing::Vertex`.
struct FlatVertex {
  vec2 position;
  vec2 uv;
  uint color;
};
CHECK_SIZE(FlatVertex, 20)
DECLARE_ADDRESS(FlatVertex, 4)

struct DrawFlat {
  ADDRESS(FlatVertex) vertices;
  vec2 window_size;
  uint entry;  // In the texture table.
};

DIORAMA_SHARED_END

#endif
