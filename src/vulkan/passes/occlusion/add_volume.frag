#version 460

// Joins the blurred occlusion with the ambient volume's.

#include "vulkan/passes/occlusion/occlusion.h"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS {  // The members of AddVolume.
  ADDRESS(uvec4) nodes;
  VolumeShape volume;
};
SAMPLED(0) usampler2D blurred;
SAMPLED(1) sampler2D distances;

layout(location = 0) out uvec4 result;

float distance_of(vec2 pixel) { return textureLod(distances, pixel / view.resolution, 0.0).r; }
uvec4 read_node(uint index) { return nodes.at[index]; }

#include "shading/volume.h"

void main() {
  const uvec2 words = texelFetch(blurred, ivec2(gl_FragCoord.xy), 0).xy;
  const OcclusionTexel texel = OcclusionTexel(words.x, words.y);
  const Occlusion occlusion = with_volume(texel, gl_FragCoord.xy);
  const OcclusionTexel joined = pack_occlusion(distance_in(texel), occlusion);
  const OcclusionTexel bounce = pack_bounce(occlusion);
  result = uvec4(joined.first, joined.second, bounce.first, bounce.second);
}
