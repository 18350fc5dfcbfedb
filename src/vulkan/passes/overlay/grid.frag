#version 460

#include "shading/grid.h"
#include "vulkan/passes/overlay/overlay.h"
#include "vulkan/shaders/scene_depth.glsl"

PUSH_CONSTANTS { GridData grid; };

layout(location = 0) out vec4 result;

void main() {
  const vec3 start = point_at(gl_FragCoord.xy, 0.0);
  const vec3 ray = ray_through(gl_FragCoord.xy);
  const float distance = (grid.origin.y - start.y) / ray.y;
  const vec2 point = (start + ray * distance).xz;
  const vec2 per_pixel = max(abs(dFdx(point)) + abs(dFdy(point)), 1e-30);
  result = vec4(0.0);
  if (shows_grid(ray, distance, pixel_width(distance), scene_distance()))
    result = grid_color(grid, ray, point, per_pixel);
}
