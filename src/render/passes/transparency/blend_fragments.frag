#version 460

// Blends each pixel's fragments front to back over its opaque samples, and averages the samples.
// Each step searches the list for the next nearest, so no array limits the number of layers.

#include "render/passes/transparency/transparency.h"
#include "render/shaders/view.glsl"

PUSH_CONSTANTS { FragmentLists lists; };

SAMPLED(opaque_color_slot) sampler2D opaque_color;
SAMPLED(opaque_samples_slot) sampler2DMS opaque_samples;

layout(location = 0) out vec4 result;

// Sorting is quadratic, so this bounds the links that one pixel may follow for it.
const uint most_steps = 16384;

// Orders fragments: the larger key is nearer. Depth is positive, so its bits order as it does.
uvec3 key_of(uint index) {
  return uvec3(floatBitsToUint(lists.pool.at[index].depth), lists.pool.at[index].node, index);
}

bool is_behind(uvec3 a, uvec3 b) {
  return a.x != b.x ? a.x < b.x : (a.y != b.y ? a.y < b.y : a.z < b.z);
}

uint next_of(uint index) { return lists.pool.at[index].coverage_and_next & end_of_list; }

// `passing` is the share of each sample's light that gets through the layers so far.
void blend_under(uint index, inout vec4 passing) {
  const uvec2 halves = lists.pool.at[index].color;
  const vec4 color = vec4(unpackHalf2x16(halves.x), unpackHalf2x16(halves.y));
  const uint coverage = lists.pool.at[index].coverage_and_next >> link_bits;
  const vec4 reached = passing * vec4(uvec4(coverage) >> uvec4(0, 1, 2, 3) & 1);
  result += color * dot(reached, vec4(1.0));
  passing -= reached * color.a;
}

void blend_list(uint head, inout vec4 passing) {
  uvec3 blended = uvec3(~0u);
  uint remaining = 1;
  for (uint steps = 0; remaining > 0 && steps < most_steps;) {
    uvec3 nearest = uvec3(0);
    remaining = 0;
    for (uint index = head; index != end_of_list; index = next_of(index), ++steps) {
      const uvec3 key = key_of(index);
      if (!is_behind(key, blended)) continue;
      if (remaining++ == 0 || is_behind(nearest, key)) nearest = key;
    }
    blend_under(nearest.z, passing);
    blended = nearest;
    --remaining;
    if (passing == vec4(0.0)) return;
  }
  // What lies deeper than the budget allows is blended unsorted.
  for (uint index = head; remaining > 0 && index != end_of_list; index = next_of(index)) {
    if (is_behind(key_of(index), blended)) blend_under(index, passing);
  }
}

void main() {
  const ivec2 pixel = this_pixel();
  // Not `?:`, since Mesa 25.0 misreads a specialisation constant that selects between vectors.
  vec4 passing = vec4(1, 0, 0, 0);
  if (HAS(feature_multisampled)) passing = vec4(0.25);
  result = vec4(0.0);
  const uint head = lists.heads.at[pixel.y * view.resolution.x + pixel.x];
  if (head != end_of_list) blend_list(head, passing);

  if (HAS(feature_multisampled)) {
    [[unroll]] for (int i = 0; i < 4; ++i)
      result += passing[i] * texelFetch(opaque_samples, pixel, i);
  } else {
    result += passing.x * texelFetch(opaque_color, pixel, 0);
  }
}
