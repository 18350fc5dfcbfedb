#version 460

// Step 0 sums along each row, and step 1 down each column.

#include "render/passes/focus/focus.h"
#include "render/shaders/view.glsl"

layout(local_size_x = list_group_size) in;
layout(constant_id = 0) const uint step = 0;
PUSH_CONSTANTS { ADDRESS(WideSum) table; };
SAMPLED(0) sampler2D light;

void main() {
  const uvec2 size = view.resolution;
  const uint line = LIST_INDEX;
  if (line > (step == 0 ? size.y : size.x)) return;
  WideSum sum = WideSum(uvec4(0), uvec4(0));
  if (step == 0) {
    for (uint x = 0; x <= size.x; ++x) {
      if (x > 0 && line > 0) sum = add(sum, widen(texelFetch(light, ivec2(x, line) - 1, 0)));
      table.at[line * (size.x + 1) + x] = sum;
    }
  } else {
    for (uint y = 1; y <= size.y; ++y) {
      sum = add(sum, table.at[y * (size.x + 1) + line]);
      table.at[y * (size.x + 1) + line] = sum;
    }
  }
}
