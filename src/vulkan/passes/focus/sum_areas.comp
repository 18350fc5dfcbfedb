#version 460

// Step 0 sums along each row, and step 1 down each column. A pixel counts by how blurred it is, so
// that what is sharp gets no halo.

#include "vulkan/passes/focus/confusion.glsl"

layout(local_size_x = list_group_size) in;
layout(constant_id = 1) const uint step = 0;
SAMPLED(2) sampler2D light;

WideSum weighted(ivec2 pixel, float focus) {
  const float radius = min(blur_radius(pixel, focus), 16.0);
  return widen(texelFetch(light, pixel, 0), 1 + uint(radius * radius + 0.5));
}

void main() {
  const uvec2 size = view.resolution;
  const uint line = LIST_INDEX;
  if (line > (step == 0 ? size.y : size.x)) return;
  WideSum sum = WideSum(uvec4(0), uvec4(0), 0);
  if (step == 0) {
    const float focus = find_focus();
    for (uint x = 0; x <= size.x; ++x) {
      if (x > 0 && line > 0) sum = add(sum, weighted(ivec2(x, line) - 1, focus));
      pass.table.at[line * (size.x + 1) + x] = sum;
    }
  } else {
    for (uint y = 1; y <= size.y; ++y) {
      sum = add(sum, pass.table.at[y * (size.x + 1) + line]);
      pass.table.at[y * (size.x + 1) + line] = sum;
    }
  }
}
