#version 460

// Averages a box as wide as the pixel's circle of confusion, at the same cost for any width.

#include "vulkan/passes/focus/confusion.glsl"

layout(location = 0) out vec4 result;

vec4 box_mean(ivec2 pixel, int radius) {
  const ivec2 low = max(pixel - radius, 0);
  const ivec2 high = min(pixel + radius + 1, ivec2(view.resolution));
  const ivec2 rows = ivec2(low.y, high.y) * int(view.resolution.x + 1);
  const WideSum sum = subtract(add(pass.table.at[rows.x + low.x], pass.table.at[rows.y + high.x]),
                               add(pass.table.at[rows.x + high.x], pass.table.at[rows.y + low.x]));
  return weighted_mean(sum);
}

void main() {
  const ivec2 pixel = this_pixel();
  const float radius = blur_radius(pixel, find_focus());
  result = mix(box_mean(pixel, int(radius)), box_mean(pixel, int(radius) + 1), fract(radius));
}
