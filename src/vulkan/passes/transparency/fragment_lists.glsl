// Adds fragments to their pixels' lists.

#include "vulkan/passes/transparency/transparency.h"
#include "vulkan/shaders/features.glsl"
#include "vulkan/shaders/view.glsl"

SAMPLED(opaque_depth_slot) sampler2DMS opaque_depth;

// The mask that a shader receives is from before the depth test, so this repeats the test.
uint visible_samples() {
  if (!PASS_HAS(pass_multisampled) || debug_view == debug_overdraw) return 1;
  const vec2 slope = vec2(dFdx(gl_FragCoord.z), dFdy(gl_FragCoord.z));
  // Rounding must not hide a decal that lies exactly on an opaque surface.
  const float depth = gl_FragCoord.z * (1.0 + 1e-6) + (abs(slope.x) + abs(slope.y)) / 64.0;
  uint mask = 0;
  [[unroll]] for (int i = 0; i < 4; ++i) {
    const float opaque = texelFetch(opaque_depth, this_pixel(), i).r;
    if (depth + dot(slope, sample_offset(i)) >= opaque) mask |= 1u << i;
  }
  return mask & gl_SampleMaskIn[0];
}

// The arguments are those of a `Fragment`.
void push_fragment(FragmentSink sink, vec4 color, uint tint, uint node, uint coverage) {
  // The count goes on past the capacity, which tells the host how much room the frame needs.
  const uint index = atomicAdd(sink.counters.at[0].transparent_fragments, 1);
  if (index >= sink.capacity) return;
  const uint pixel = uint(gl_FragCoord.y) * view.resolution.x + uint(gl_FragCoord.x);
  const uint next = atomicExchange(sink.lists.heads.at[pixel], index);
  sink.lists.pool.at[index] = Fragment(uvec2(packHalf2x16(color.rg), packHalf2x16(color.ba)), tint,
                                       gl_FragCoord.z, node, coverage << link_bits | next);
}
