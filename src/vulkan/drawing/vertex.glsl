// Fetches and transforms a vertex of a drawn cluster, for the vertex and the mesh shader alike.
// Define OUT(name) and POSITION as the places for its results first.

#include "vulkan/drawing/surfaces.h"
#include "vulkan/shaders/features.glsl"
#include "vulkan/shaders/vertex_format.glsl"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 4) const uint finds = finds_light;

PUSH_CONSTANTS {
  DrawSurfaces pass;
  ADDRESS(MotionData) motions;  // These two are only for finding motion.
  uint motion_count;
};

#define OBJECT pass.objects.at[object]

vec3 load_position(uint word) { return load_vec3(pass.vertices, word); }

void emit_frame(uint vertex, mat3 linear, uint word, VertexLayout at) {
  const mat3 m = without_scale(linear);
  OUT(world_normal) = turn_normal(m, unpack_normal(pass.vertices.at[word + at.normal]));
  if (HAS(feature_tangents))
    OUT(world_tangent) = turn_tangent(m, unpack_tangent(pass.vertices.at[word + at.tangent]));
}

// Returns whether the object has moved at all.
bool emit_motion(uint vertex, uint object, uint word) {
  const uint index = OBJECT.motion;
  if (index >= motion_count || motions.at[index].object != object) return false;
  OUT(way_back) = motions.at[index].linear * load_position(word + motions.at[index].vertex_shift) -
                  OBJECT.linear * load_position(word) + motions.at[index].way_back;
  return true;
}

float detail_error(uint cluster) {
  return pass.cluster_data.at[pass.clusters.at[cluster].index].own.error;
}

// A function, since glslang 11 miscompiles && and || between specialisation constants.
bool pass_has(uint any_of_flags) { return PASS_HAS(any_of_flags); }

void emit_vertex(uint cluster, uint vertex) {
  const uint object = pass.clusters.at[cluster].object;
  const uint word = pass.contents.at[pass.clusters.at[cluster].contents + vertex];
  const mat3 linear = OBJECT.linear;
  // Surfaces that coincide must get equal depths from every pipeline.
  precise const vec3 world =
      linear * load_position(word) + from_camera(OBJECT.translation_high, OBJECT.translation_low);
  precise vec4 clip = view.clip_from_world * vec4(world, 1.0);
  // Nearer, so that an edge wins over its own triangles.
  if (pass_has(pass_edges)) clip.z *= 1.002;
  if (finds == finds_motion && !emit_motion(vertex, object, word)) clip = vec4(2.0, 2.0, 2.0, 1.0);
  if (finds == finds_labels && !emit_motion(vertex, object, word)) OUT(way_back) = vec3(0.0);
  POSITION = clip;
  if (pass_has(pass_edges | pass_depth_only) && !HAS(feature_masked)) return;

  const VertexLayout at = vertex_layout(features);
  uvec3 facts = uvec3(OBJECT.material, 0, 0);
  if (HAS(feature_blended | feature_transmission) || finds >= finds_data) facts.y = OBJECT.node;
  if (finds == finds_guide) facts.y = floatBitsToUint(detail_error(cluster) * OBJECT.scale);
  if (HAS(feature_volume)) {
    facts.z = floatBitsToUint((length(linear[0]) + length(linear[1]) + length(linear[2])) / 3.0);
  }
  if (debug_view == debug_detail) facts.z = floatBitsToUint(detail_error(cluster));
  OUT(object_facts) = facts;
  if (HAS(feature_flat_normals | feature_volume) || pass_has(pass_punctual_lights) ||
      finds >= finds_data)
    OUT(world_position) = world;
  if (!HAS(feature_unlit | feature_flat_normals) && !pass_has(pass_depth_only))
    emit_frame(vertex, linear, word, at);
  if (HAS(feature_uvs)) {
    vec4 both = vec4(load_vec2(pass.vertices, word + at.uv), 0.0, 0.0);
    if (HAS(feature_second_uvs)) both.zw = load_vec2(pass.vertices, word + at.second_uv);
    OUT(covered_uvs) = OUT(uvs) = both;
  }
  if (HAS(feature_vertex_colors)) OUT(vertex_color) = load_color(pass.vertices, word + at.color);
}
