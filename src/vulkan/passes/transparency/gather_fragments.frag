#version 460

// Shades a blended or transmissive fragment and pushes it onto its pixel's list.

#include "gpu/bindings.h"
#include "vulkan/passes/transparency/transparency.h"

layout(early_fragment_tests) in;

PUSH_CONSTANTS {  // The members of GatherFragments.
  DrawSurfaces surfaces;
  FragmentSink sink;
};

#include "vulkan/drawing/shade.glsl"
#include "vulkan/passes/transparency/fragment_lists.glsl"

void main() {
  const vec4 base_color = find_base_color();
  const float presence = HAS(feature_blended) ? saturate(base_color.a) : 1.0;
  const Shaded shaded = shade(base_color.rgb);
  uint coverage = visible_samples();
  if (HAS(feature_masked)) coverage &= masked_samples(base_color.a);
  if (gl_HelperInvocation || coverage == 0 || !(presence > 0.0)) return;

  const vec3 through =
      HAS(feature_transmission) ? seen_through(shaded.surface, shaded.response) : vec3(0.0);
  const vec4 color = vec4(fogged(shaded, through), 1.0 - min_of(through)) * presence;
  uint tint = 0;
  if (HAS(feature_transmission)) {
    tint = packUnorm4x8(
        vec4((through - min_of(through)) * presence, HAS(feature_blended) ? 0.0 : 1.0));
  }
  push_fragment(sink, color, tint, object_facts.y, coverage);
}
