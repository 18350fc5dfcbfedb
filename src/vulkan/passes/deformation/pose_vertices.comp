#version 460

// Morphs and then skins one vertex, into its node's copy of the primitive.

#include "gpu/bindings.h"
#include "shading/math.h"
#include "vulkan/passes/deformation/deformation.h"
#include "vulkan/shaders/vertex_format.glsl"

layout(local_size_x = list_group_size) in;
layout(constant_id = 2) const bool has_dual_quaternions = false;
PUSH_CONSTANTS { Deform pass; };

struct Vertex {
  vec3 position;
  vec3 normal;
  vec4 tangent;
  vec4 color;
};

bool has_normal(VertexLayout at) { return at.tangent > at.normal; }
bool has_tangent(VertexLayout at) { return has_normal(at) && at.uv > at.tangent; }
bool has_color(VertexLayout at) { return at.size > at.color; }

void morph(inout Vertex vertex, PoseJob job, uint word, uint end) {
  for (; word < end; word += morph_size(job.at)) {
    const float weight = pass.weights.at[job.first_weight + pass.contents.at[word]];
    if (weight == 0.0) continue;
    vertex.position += weight * load_vec3(pass.contents, word + 1);
    if (has_normal(job.at)) vertex.normal += weight * load_vec3(pass.contents, word + 4);
    if (has_tangent(job.at)) vertex.tangent.xyz += weight * load_vec3(pass.contents, word + 7);
    if (!has_color(job.at)) continue;
    const uint last = word + morph_size(job.at);
    vertex.color +=
        weight * vec4(load_vec2(pass.contents, last - 4), load_vec2(pass.contents, last - 2));
  }
}

// The rigid motion of a dual quaternion that is not of unit length.
mat4 to_matrix(vec4 q, vec4 dual) {
  const float scale = 2.0 / dot(q, q);
  mat4 matrix = mat4(1.0);
  [[unroll]] for (int i = 0; i < 3; ++i) {
    matrix[i].xyz += scale * cross(q.xyz, cross(q.xyz, matrix[i].xyz) + q.w * matrix[i].xyz);
  }
  matrix[3].xyz = scale * (q.w * dual.xyz - dual.w * q.xyz + cross(q.xyz, dual.xyz));
  return matrix;
}

mat4x3 blend_joints(PoseJob job, uint word, uint end) {
  mat3x4 rows = mat3x4(0.0);
  vec4 rotation = vec4(0.0);
  vec4 dual = vec4(0.0);
  do {
    const uint joint = job.first_joint + pass.contents.at[word];
    const float weight = uintBitsToFloat(pass.contents.at[word + 1]);
    [[unroll]] for (int i = 0; i < 3; ++i)
      rows[i] += weight * pass.joints.at[joint].matrix[i];
    if (has_dual_quaternions) {
      // A quaternion and its negative are one rotation; the nearer of them takes the shorter way.
      const vec4 turn = pass.joints.at[joint].rotation;
      const float signed_weight = dot(turn, rotation) < 0.0 ? -weight : weight;
      rotation += signed_weight * turn;
      dual += signed_weight * pass.joints.at[joint].dual;
    }
    word += influence_size;
  } while (word < end);
  if (!has_dual_quaternions) return transpose(rows);
  return mat4x3(to_matrix(rotation, dual) * mat4(transpose(rows)));
}

void main() {
  const uint share = gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x;
  if (share >= pass.share_count) return;
  const PoseJob job = pass.jobs.at[pass.shares.at[share].job];
  const uint number = pass.shares.at[share].first + gl_LocalInvocationID.x;
  if (number >= job.vertex_count) return;

  ADDRESS(uint) words = pass.vertices;
  const VertexLayout at = job.at;
  const uint from = job.source.vertices + number * at.size;
  Vertex vertex = Vertex(load_vec3(words, from), vec3(0.0), vec4(0.0), vec4(0.0));
  if (has_normal(at)) vertex.normal = unit(unpack_normal(words.at[from + at.normal]));
  if (has_tangent(at)) vertex.tangent = unpack_tangent(words.at[from + at.tangent]);
  if (has_color(at)) vertex.color = load_color(words, from + at.color);

  const uint entry = job.rig + 2 * number;
  const uint morphs = job.rig + pass.contents.at[entry + 1];
  morph(vertex, job, morphs, job.rig + pass.contents.at[entry + 2]);
  const mat4x3 matrix = blend_joints(job, job.rig + pass.contents.at[entry], morphs);

  const uint to = job.posed.vertices + number * at.size;
  const uvec3 position = floatBitsToUint(matrix * vec4(vertex.position, 1.0));
  [[unroll]] for (int i = 0; i < 3; ++i)
    words.at[to + i] = position[i];
  if (has_normal(at)) {
    const mat3 m = without_scale(mat3(matrix));
    words.at[to + at.normal] = pack_normal(turn_normal(m, vertex.normal));
    if (has_tangent(at)) words.at[to + at.tangent] = pack_tangent(turn_tangent(m, vertex.tangent));
  }
  for (uint i = at.uv; i < at.color; ++i) words.at[to + i] = words.at[from + i];
  if (!has_color(at)) return;
  words.at[to + at.color] = packUnorm2x16(vertex.color.rg);
  words.at[to + at.color + 1] = packUnorm2x16(vertex.color.ba);
}
