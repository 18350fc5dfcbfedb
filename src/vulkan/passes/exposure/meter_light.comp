#version 460

// Finds the exposure that brings the geometric mean of what is covered to middle grey, and moves
// towards it. One group does it all, in a fixed order.

#include "gpu/bindings.h"
#include "vulkan/passes/exposure/exposure.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { MeterLight pass; };
SAMPLED(0) sampler2D light;

const float middle_grey = 0.18;
const uint probes_a_side = list_group_size;

shared vec2 rows[list_group_size];

void main() {
  const uint row = gl_LocalInvocationIndex;
  vec2 sum = vec2(0.0);  // Of the logarithms, and of their weights.
  for (uint column = 0; column < probes_a_side; ++column) {
    const vec4 probe = textureLod(light, (vec2(column, row) + 0.5) / probes_a_side, 0.0);
    const float luminance = dot(probe.rgb, vec3(0.2126, 0.7152, 0.0722)) / max(probe.a, 1e-6);
    // Pure black says nothing about the light, and has no logarithm.
    if (luminance > 0.0) sum += probe.a * vec2(log2(luminance), 1.0);
  }
  rows[row] = sum;
  barrier();
  if (row != 0) return;
  for (uint other = 1; other < list_group_size; ++other) sum += rows[other];
  const float wanted = sum.y > 0.0 ? log2(middle_grey) - sum.x / sum.y : 0.0;
  pass.counters.at[0].adapted_stops =
      mix(clamp(wanted, -16.0, 16.0), pass.earlier_stops, pass.earlier_share);
}
