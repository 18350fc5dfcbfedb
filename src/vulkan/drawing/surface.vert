#version 460

// Passes test against the depth that other pipelines wrote.
invariant gl_Position;

#define VARYING(type, name) out type name
#define OUT(name) name
#define POSITION gl_Position
#include "vulkan/drawing/varyings.glsl"
#include "vulkan/drawing/vertex.glsl"

void main() {
  emit_vertex(uint(gl_VertexIndex) / cluster_size, uint(gl_VertexIndex) % cluster_size);
  // Also for faces: AMD's driver in Mesa 25.0 crashes if specialisation removes this.
  gl_PointSize = pass.point_size;
}
