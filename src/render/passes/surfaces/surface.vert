#version 460

#include "render/passes/surfaces/surfaces.h"
#include "render/shaders/math.glsl"
#include "render/shaders/view.glsl"

PUSH_CONSTANTS { DrawSurfaces pass; };

// vertex_format.cpp describes these.
layout(location = 0) in vec3 position;
layout(location = 1) in vec2 folded_normal;
layout(location = 2) in vec4 packed_tangent;
layout(location = 3) in vec2 first_uv;
layout(location = 4) in vec2 second_uv;
layout(location = 5) in vec4 color;
layout(location = 8) in mat3 linear;
layout(location = 11) in vec3 translation;
layout(location = 12) in uvec2 instance_ids;

#define VARYING out
#include "render/passes/surfaces/varyings.glsl"

// Surfaces that coincide must get equal depths from differently specialised pipelines.
invariant gl_Position;

vec3 unfold_octahedron(vec2 folded) {
  const float z = 1.0 - abs(folded.x) - abs(folded.y);
  const vec2 signs = mix(vec2(1.0), vec2(-1.0), lessThan(folded, vec2(0.0)));
  return vec3(folded + min(z, 0.0) * signs, z);
}

void transform_frame() {
  // Dividing out the scale keeps the products below in range for very small or large models.
  const mat3 m = linear / max(max_of(abs(linear[0]) + abs(linear[1]) + abs(linear[2])), 1e-30);
  // The cofactor matrix is the inverse transpose times the determinant, and exists for flat m too.
  const mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
  const float handedness = dot(m[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
  world_normal = unit(cofactors * unfold_octahedron(folded_normal)) * handedness;
  if (HAS_MAP(normal_map)) {
    const vec4 tangent = packed_tangent * 2.0 - 1.0;
    world_tangent = vec4(unit(m * tangent.xyz), tangent.w * handedness);
  }
}

void main() {
  const vec3 world = linear * position + translation;
  gl_Position = view.clip_from_world * vec4(world, 1.0);
  if (HAS(feature_points)) gl_PointSize = pass.point_size;
  if (HAS(feature_edges)) {
    gl_Position.z *= 1.002;  // Nearer, so that an edge wins over its own triangles.
    return;
  }

  material_and_object = instance_ids;
  if (!HAS(feature_unlit)) world_position = world;
  if (!HAS(feature_unlit | feature_flat_normals)) transform_frame();
  if (HAS_ANY_MAP) uvs = vec4(first_uv, HAS(feature_mapped_uvs) ? second_uv : vec2(0.0));
  if (HAS(feature_vertex_colors)) vertex_color = color;
}
