#version 460

// Lays the splats that lie among a pixel's surfaces over the farthest of its samples.

#include "shading/splats.h"
#include "vulkan/passes/splats/splats.h"
#include "vulkan/shaders/scene_depth.glsl"

layout(constant_id = 4) const bool are_linear = false;
layout(constant_id = 5) const bool all_join_light = false;

PUSH_CONSTANTS { JoinSplats pass; };
SAMPLED(splat_limits_slot) sampler2D limits;
SAMPLED(splat_limits_slot + 1) sampler2D splats;

layout(location = 0) out vec4 result;

void main() {
  result =
      splats_as_light(texelFetch(splats, this_pixel(), 0), are_linear, pass.curve, pass.exposure);
  const float farthest = inverse_distance(texelFetch(limits, this_pixel(), 0).x);
  int mask = 0;
  for (int i = 0; i < (is_multisampled ? 4 : 1); ++i) {
    if (all_join_light || is_among_the_farthest(inverse_distance(scene_depth(i)), farthest))
      mask |= 1 << i;
  }
  gl_SampleMask[0] = mask;
}
