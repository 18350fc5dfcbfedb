#version 460

// Blurs occlusion along one axis.

#include "shading/occlusion.h"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { ivec2 way; };
SAMPLED(0) usampler2D noisy;

layout(location = 0) out uvec2 result;

void main() {
  const ivec2 pixel = ivec2(gl_FragCoord.xy);
  OcclusionTexel texels[5];
  [[unroll]] for (int i = 0; i < 5; ++i) {
    const ivec2 place = clamp(pixel + (i - 2) * way, ivec2(0), ivec2(view.resolution) - 1);
    const uvec2 words = texelFetch(noisy, place, 0).xy;
    texels[i] = OcclusionTexel(words.x, words.y);
  }
  const OcclusionTexel mean = blur_occlusion(texels, pixel_width(distance_in(texels[2])));
  result = uvec2(mean.first, mean.second);
}
