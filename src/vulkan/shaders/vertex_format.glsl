// Packs and unpacks the parts of a `VertexLayout`.
#ifndef DIORAMA_VERTEX_FORMAT_GLSL
#define DIORAMA_VERTEX_FORMAT_GLSL

#include "base/shared.h"
#include "shading/frames.h"

vec2 load_vec2(ADDRESS(uint) words, uint first) {
  return uintBitsToFloat(uvec2(words.at[first], words.at[first + 1]));
}

vec3 load_vec3(ADDRESS(uint) words, uint first) {
  return vec3(load_vec2(words, first), uintBitsToFloat(words.at[first + 2]));
}

vec4 load_color(ADDRESS(uint) words, uint first) {
  return vec4(unpackUnorm2x16(words.at[first]), unpackUnorm2x16(words.at[first + 1]));
}

vec2 signs_of(vec2 v) { return mix(vec2(1.0), vec2(-1.0), lessThan(v, vec2(0.0))); }

// Between a direction and its place on an octahedron that is folded into the square from -1 to 1.
vec2 fold(vec3 direction) {
  const vec3 v = direction / max(dot(abs(direction), vec3(1.0)), 1e-30);
  return v.xy - min(v.z, 0.0) * signs_of(v.xy);
}

// Not of unit length.
vec3 unfold(vec2 folded) {
  const float z = 1.0 - abs(folded.x) - abs(folded.y);
  return vec3(folded + min(z, 0.0) * signs_of(folded), z);
}

vec3 unpack_normal(uint bits) { return unfold(unpackSnorm2x16(bits)); }
uint pack_normal(vec3 normal) { return packSnorm2x16(fold(normal)); }

vec4 unpack_tangent(uint bits) {
  return vec4(vec3(uvec3(bits) >> uvec3(0, 10, 20) & 1023) / 511.5 - 1.0,
              int(bits) < 0 ? -1.0 : 1.0);
}

uint pack_tangent(vec4 tangent) {
  const uvec3 steps = uvec3(tangent.xyz * 511.5 + 512.0);
  return steps.x | steps.y << 10 | steps.z << 20 | uint(tangent.w < 0.0) << 31;
}

#endif
