#version 460

// One corner of the rectangle around a splat. The farthest comes first.

#include "shading/splats.h"
#include "vulkan/passes/splats/splats.h"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { DrawSplats pass; };

layout(location = 0) out vec2 offset;
layout(location = 1) flat out vec4 color;
layout(location = 2) flat out uint node_id;

void main() {
  const ProjectedSplat splat =
      pass.projected.at[pass.order.at[pass.count - 1 - gl_VertexIndex / 6]];
  const float opacity = splat.place.w;
  offset = (2.0 * quad_corner(gl_VertexIndex) - 1.0) * splat_reach(max(opacity, faintest_splat));
  color = vec4(splat.color, opacity);
  node_id = splat.node_id;
  const vec2 span = offset * splat.shape.zw;
  const vec2 pixel =
      splat.place.xy + span.x * splat.shape.xy + span.y * vec2(-splat.shape.y, splat.shape.x);
  const bool is_drawn = opacity > 0.0 && opacity >= pass.least_alpha;
  gl_Position = is_drawn ? vec4(2.0 * pixel / view.resolution - 1.0, splat.place.z, 1.0)
                         : vec4(0.0, 0.0, -1.0, 1.0);
}
