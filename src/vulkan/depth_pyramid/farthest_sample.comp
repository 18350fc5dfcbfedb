#version 460

// Makes level 0 of the pyramid from multisampled depth.

#include "gpu/bindings.h"
#include "vulkan/depth_pyramid/depth_pyramid.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { BuildPyramid pass; };
SAMPLED(0) sampler2DMS depth;

void main() {
  const ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
  if (pixel.x >= pass.resolution.x) return;
  float farthest = 1.0;
  [[unroll]] for (int i = 0; i < 4; ++i)
    farthest = min(farthest, texelFetch(depth, pixel, i).r);
  pass.texels.at[pixel.y * pass.resolution.x + pixel.x] = farthest;
}
