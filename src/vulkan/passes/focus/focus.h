// The summed-area table, shared between C++ and GLSL. Its sums are 64-bit fixed point, which holds
// every half float exactly and may wrap around; in floats, a dim box beside a sun would be noise.
#ifndef DIORAMA_RENDER_FOCUS_H
#define DIORAMA_RENDER_FOCUS_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// Entry (x, y) sums the pixels above and to the left of that corner, in units of 2^-24. So the
// table is one larger than the picture each way.
struct WideSum {
  uvec4 low;
  uvec4 high;
  uint weight;
};
CHECK_SIZE(WideSum, 36)
DECLARE_ADDRESS(WideSum, 4)

struct BlurByDepth {
  ADDRESS(WideSum) table;
  float distance;  // That is sharp, or 0 for that of the picture's middle.
  float radius;    // Of the blur at infinity, in pixels.
};

DIORAMA_SHARED_END

#ifndef __cplusplus
WideSum widen(vec4 value, uint weight) {
  const vec4 scaled = max(value, 0.0) * (weight / 256.0);
  return WideSum(uvec4(fract(scaled) * 4294967296.0), uvec4(scaled), weight);
}

vec4 weighted_mean(WideSum sum) {
  return (vec4(sum.high) + vec4(sum.low) / 4294967296.0) * (256.0 / sum.weight);
}

WideSum add(WideSum a, WideSum b) {
  const uvec4 low = a.low + b.low;
  return WideSum(low, a.high + b.high + uvec4(lessThan(low, a.low)), a.weight + b.weight);
}

WideSum subtract(WideSum a, WideSum b) {
  return WideSum(a.low - b.low, a.high - b.high - uvec4(lessThan(a.low, b.low)),
                 a.weight - b.weight);
}
#endif

#endif
