#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_scalar_block_layout : require

// Moves each spark along a wavy ring of radius 1.

layout(local_size_x = 64) in;

layout(buffer_reference, scalar, buffer_reference_align = 4) writeonly buffer Places { vec3 at[]; };
layout(push_constant, scalar) uniform Constants {
  mat4 clip_from_ring;
  Places places;
  float time;
};

void main() {
  const float angle = 6.2831853 * gl_GlobalInvocationID.x / (64 * gl_NumWorkGroups.x) + 0.3 * time;
  places.at[gl_GlobalInvocationID.x] = vec3(cos(angle), 0.15 * sin(5.0 * angle + time), sin(angle));
}
