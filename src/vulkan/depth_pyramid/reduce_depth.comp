#version 460

// Makes one level of the pyramid from the one below.

#include "gpu/bindings.h"
#include "vulkan/depth_pyramid/depth_pyramid.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { BuildPyramid pass; };

void main() {
  const uvec2 resolution = pass.resolution;
  const uvec2 last_below = (resolution - 1) >> (pass.level - 1);
  const uvec2 texel = gl_GlobalInvocationID.xy;
  if (2 * texel.x > last_below.x) return;

  const uvec2 columns = min(2 * texel.x + uvec2(0, 1), last_below.x);
  const uvec2 rows = (pyramid_first_row(resolution.y, pass.level - 1) +
                      min(2 * texel.y + uvec2(0, 1), last_below.y)) *
                     resolution.x;
  ADDRESS(float) texels = pass.texels;
  texels.at[(pyramid_first_row(resolution.y, pass.level) + texel.y) * resolution.x + texel.x] =
      min(min(texels.at[rows.x + columns.x], texels.at[rows.x + columns.y]),
          min(texels.at[rows.y + columns.x], texels.at[rows.y + columns.y]));
}
