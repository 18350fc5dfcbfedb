#version 460

// Blends each pixel's fragments front to back over its opaque samples, and averages the samples.
// Each step searches the list for the next nearest, so no array limits the number of layers.

#include "vulkan/passes/transparency/transparency.h"
#include "vulkan/shaders/features.glsl"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 4) const bool is_behind_glass = false;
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

// What the layers so far leave to each sample.
struct Progress {
  mat4 passing;  // A column for each sample: the share of each channel, and of alpha.
  uint open;     // A bit for each sample that takes the next layer.
  uint before_glass;
};

const uint sample_count = PASS_HAS(pass_multisampled) ? 4 : 1;

void blend_under(uint index, inout Progress progress) {
  const uvec2 halves = lists.pool.at[index].color;
  const vec4 color = vec4(unpackHalf2x16(halves.x), unpackHalf2x16(halves.y));
  const uint coverage = lists.pool.at[index].coverage_and_next >> link_bits;
  uint taking = coverage & progress.open;
  vec4 through = vec4(1.0 - color.a);
  if (HAS(feature_transmission)) {
    const vec4 tint = unpackUnorm4x8(lists.pool.at[index].tint);
    through.rgb += tint.rgb;
    // The nearest glass is drawn by a pass of its own, and parts what is before it from the rest.
    const uint reached = tint.a > 0.0 ? coverage & progress.before_glass : 0;
    progress.before_glass &= ~reached;
    progress.open ^= reached;
    taking &= ~reached;
  }
  [[unroll]] for (uint i = 0; i < 4; ++i) {
    if (i >= sample_count || (taking >> i & 1) == 0) continue;
    result += color * progress.passing[i];
    progress.passing[i] *= through;
  }
}

uint samples_with_glass(uint head) {
  uint samples = 0;
  for (uint index = head; index != end_of_list; index = next_of(index)) {
    if (lists.pool.at[index].tint >> 24 != 0)
      samples |= lists.pool.at[index].coverage_and_next >> link_bits;
  }
  return samples;
}

void blend_list(uint head, inout Progress progress) {
  if (is_behind_glass) progress.open &= ~samples_with_glass(head);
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
    blend_under(nearest.z, progress);
    blended = nearest;
    --remaining;
  }
  // What lies deeper than the budget allows is blended unsorted.
  for (uint index = head; remaining > 0 && index != end_of_list; index = next_of(index)) {
    if (is_behind(key_of(index), blended)) blend_under(index, progress);
  }
}

void main() {
  const ivec2 pixel = this_pixel();
  const vec4 share = vec4(1.0 / sample_count);
  Progress progress = Progress(mat4(share, share, share, share), 15, 15);
  result = vec4(0.0);
  const uint head = lists.heads.at[pixel.y * view.resolution.x + pixel.x];
  if (debug_view == debug_layers) {
    uint count = 0;
    for (uint index = head; index != end_of_list; index = next_of(index)) ++count;
    result = vec4(heat(count), 1.0);
    return;
  }
  if (head != end_of_list) blend_list(head, progress);

  if (PASS_HAS(pass_multisampled)) {
    [[unroll]] for (int i = 0; i < 4; ++i)
      result += progress.passing[i] * texelFetch(opaque_samples, pixel, i);
  } else {
    result += progress.passing[0] * texelFetch(opaque_color, pixel, 0);
  }
}
