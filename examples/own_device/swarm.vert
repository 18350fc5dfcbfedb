#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_scalar_block_layout : require

layout(buffer_reference, scalar, buffer_reference_align = 4) readonly buffer Places { vec3 at[]; };
layout(push_constant, scalar) uniform Constants {
  mat4 clip_from_ring;
  Places places;
  float time;
};

void main() {
  const vec3 corner = 0.03 * mat3(1.0)[gl_VertexIndex];
  gl_Position = clip_from_ring * vec4(places.at[gl_InstanceIndex] + corner, 1.0);
}
