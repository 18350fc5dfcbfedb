#version 460

// Averages a box as wide as the pixel's circle of confusion, at the same cost for any width.

#include "render/passes/focus/focus.h"
#include "render/shaders/view.glsl"

layout(constant_id = 0) const bool is_multisampled = false;
PUSH_CONSTANTS { BlurByDepth pass; };
SAMPLED(0) sampler2D depth;
SAMPLED(1) sampler2DMS depth_samples;

layout(location = 0) out vec4 result;

float nearness_at(ivec2 pixel) {
  if (is_multisampled) return inverse_distance(texelFetch(depth_samples, pixel, 0).r);
  return inverse_distance(texelFetch(depth, pixel, 0).r);
}

vec4 box_mean(ivec2 pixel, int radius) {
  const ivec2 low = max(pixel - radius, 0);
  const ivec2 high = min(pixel + radius + 1, ivec2(view.resolution));
  const ivec2 rows = ivec2(low.y, high.y) * int(view.resolution.x + 1);
  const WideSum sum = subtract(add(pass.table.at[rows.x + low.x], pass.table.at[rows.y + high.x]),
                               add(pass.table.at[rows.x + high.x], pass.table.at[rows.y + low.x]));
  return narrow(sum) / float((high.x - low.x) * (high.y - low.y));
}

void main() {
  const ivec2 pixel = this_pixel();
  const float sharp =
      pass.distance > 0.0 ? 1.0 / pass.distance : nearness_at(ivec2(view.resolution / 2));
  // A thin lens blurs without bound towards the eye; past a point that only smears.
  const float radius =
      sharp > 0.0 ? pass.radius * min(abs(1.0 - nearness_at(pixel) / sharp), 4.0) : 0.0;
  result = mix(box_mean(pixel, int(radius)), box_mean(pixel, int(radius) + 1), fract(radius));
}
