// Fetches and transforms a vertex of a drawn cluster, for the vertex and the mesh shader alike.
// Define OUT(name) and POSITION as the places for its results first.

#include "render/passes/surfaces/surfaces.h"
#include "render/shaders/math.glsl"
#include "render/shaders/view.glsl"

layout(constant_id = 3) const bool finds_motion = false;

PUSH_CONSTANTS {
  DrawSurfaces pass;
  ADDRESS(MotionData) motions;  // These two are only for finding motion.
  uint motion_count;
};

#define OBJECT pass.objects.at[object]

vec2 load_vec2(uint word) {
  return uintBitsToFloat(uvec2(pass.vertices.at[word], pass.vertices.at[word + 1]));
}

vec3 load_position(uint word) {
  return vec3(load_vec2(word), uintBitsToFloat(pass.vertices.at[word + 2]));
}

vec3 unfold_octahedron(vec2 folded) {
  const float z = 1.0 - abs(folded.x) - abs(folded.y);
  const vec2 signs = mix(vec2(1.0), vec2(-1.0), lessThan(folded, vec2(0.0)));
  return vec3(folded + min(z, 0.0) * signs, z);
}

void emit_frame(uint vertex, mat3 linear, uint word, VertexLayout at) {
  // Dividing out the scale keeps the products below in range for very small or large models.
  const mat3 m = linear / max(max_of(abs(linear[0]) + abs(linear[1]) + abs(linear[2])), 1e-30);
  const float handedness = dot(m[0], cofactors(m)[0]) < 0.0 ? -1.0 : 1.0;
  const vec3 normal = unfold_octahedron(unpackSnorm2x16(pass.vertices.at[word + at.normal]));
  OUT(world_normal) = unit(cofactors(m) * normal) * handedness;
  if (HAS(feature_tangents)) {
    const uint bits = pass.vertices.at[word + at.tangent];
    const vec3 tangent = vec3(uvec3(bits) >> uvec3(0, 10, 20) & 1023) - 511.5;
    OUT(world_tangent) = vec4(unit(m * tangent), int(bits) < 0 ? -handedness : handedness);
  }
}

// Returns whether the object has moved at all.
bool emit_motion(uint vertex, uint object, uint word) {
  const uint index = OBJECT.motion;
  if (index >= motion_count || motions.at[index].object != object) return false;
  OUT(way_back) = motions.at[index].linear * load_position(word + motions.at[index].vertex_shift) -
                  OBJECT.linear * load_position(word) + motions.at[index].way_back;
  return true;
}

void emit_vertex(uint cluster, uint vertex) {
  const uint object = pass.clusters.at[cluster].object;
  const uint word = pass.contents.at[pass.clusters.at[cluster].contents + vertex];
  const mat3 linear = OBJECT.linear;
  // Surfaces that coincide must get equal depths from every pipeline.
  precise const vec3 world =
      linear * load_position(word) + from_camera(OBJECT.translation_high, OBJECT.translation_low);
  precise vec4 clip = view.clip_from_world * vec4(world, 1.0);
  if (HAS(feature_edges)) clip.z *= 1.002;  // Nearer, so that an edge wins over its own triangles.
  if (finds_motion && !emit_motion(vertex, object, word)) clip = vec4(2.0, 2.0, 2.0, 1.0);
  POSITION = clip;
  if (HAS(feature_edges | feature_depth_only) && !HAS(feature_masked)) return;

  const VertexLayout at = vertex_layout(features);
  uvec3 facts = uvec3(OBJECT.material, 0, 0);
  if (HAS(feature_blended | feature_transmission)) facts.y = OBJECT.node;
  if (HAS(feature_volume)) {
    facts.z = floatBitsToUint((length(linear[0]) + length(linear[1]) + length(linear[2])) / 3.0);
  }
  if (debug_view == debug_detail) {
    facts.z = floatBitsToUint(pass.cluster_data.at[pass.clusters.at[cluster].index].own.error);
  }
  OUT(object_facts) = facts;
  if (HAS(feature_flat_normals | feature_punctual_lights | feature_volume))
    OUT(world_position) = world;
  if (!HAS(feature_unlit | feature_flat_normals | feature_depth_only))
    emit_frame(vertex, linear, word, at);
  if (HAS(feature_uvs)) {
    vec4 both = vec4(load_vec2(word + at.uv), 0.0, 0.0);
    if (HAS(feature_second_uvs)) both.zw = load_vec2(word + at.second_uv);
    OUT(uvs) = both;
  }
  if (HAS(feature_vertex_colors)) {
    OUT(vertex_color) = vec4(unpackUnorm2x16(pass.vertices.at[word + at.color]),
                             unpackUnorm2x16(pass.vertices.at[word + at.color + 1]));
  }
}
