#version 460

#include "canvas/canvas.h"

PUSH_CONSTANTS { DrawFlat pass; };

layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;

void main() {
  const FlatVertex vertex = pass.vertices.at[gl_VertexIndex];
  gl_Position = vec4(vertex.position / pass.window_size * 2.0 - 1.0, 0.0, 1.0);
  uv = vertex.uv;
  color = unpackUnorm4x8(vertex.color);
}
