#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_scalar_block_layout : require

struct Vertex {
  vec2 position;
  vec2 uv;
  uint color;
};
layout(buffer_reference, scalar, buffer_reference_align = 4) readonly buffer Vertices {
  Vertex at[];
};
layout(push_constant, scalar) uniform Constants {
  Vertices vertices;
  layout(offset = 16) vec2 window_size;
};

layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;

void main() {
  const Vertex vertex = vertices.at[gl_VertexIndex];
  uv = vertex.uv;
  color = unpackUnorm4x8(vertex.color);
  gl_Position = vec4(2.0 * vertex.position / window_size - 1.0, 0.0, 1.0);
}
