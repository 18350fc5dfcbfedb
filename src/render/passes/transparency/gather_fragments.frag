#version 460

// Shades a blended or transmissive fragment and pushes it onto its pixel's list.

#include "gpu/bindings.h"
#include "render/passes/transparency/transparency.h"

layout(early_fragment_tests) in;

PUSH_CONSTANTS {  // The members of GatherFragments.
  DrawSurfaces surfaces;
  FragmentLists lists;
  ADDRESS(Counters) counters;
  uint capacity;
};

#include "render/passes/surfaces/shade.glsl"

SAMPLED(opaque_depth_slot) sampler2DMS opaque_depth;

// The mask that a shader receives is from before the depth test, so this repeats the test.
uint visible_samples() {
  if (!HAS(feature_multisampled) || debug_view == debug_overdraw) return 1;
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

void main() {
  const vec4 base_color = find_base_color();
  const float presence = HAS(feature_blended) ? saturate(base_color.a) : 1.0;
  const Shaded shaded = shade(base_color.rgb);
  uint coverage = visible_samples();
  if (HAS(feature_masked)) coverage &= masked_samples(base_color.a);
  if (gl_HelperInvocation || coverage == 0 || !(presence > 0.0)) return;

  vec4 color = vec4(shaded.light, 1.0) * presence;
  uint tint = 0;
  if (HAS(feature_transmission)) {
    const vec3 through = seen_through(shaded.surface, shaded.response) * presence;
    color.a -= min_of(through);
    tint = packUnorm4x8(vec4(through - min_of(through), HAS(feature_blended) ? 0.0 : 1.0));
  }

  // The count goes on past the capacity, which tells the host how much room the frame needs.
  const uint index = atomicAdd(counters.at[0].transparent_fragments, 1);
  if (index >= capacity) return;
  const uint pixel = uint(gl_FragCoord.y) * view.resolution.x + uint(gl_FragCoord.x);
  const uint next = atomicExchange(lists.heads.at[pixel], index);
  lists.pool.at[index] = Fragment(uvec2(packHalf2x16(color.rg), packHalf2x16(color.ba)), tint,
                                  gl_FragCoord.z, object_facts.y, coverage << link_bits | next);
}
