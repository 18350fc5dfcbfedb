#version 460

// Turns depth into distance along the view, and adds the ground if there is one.

#include "vulkan/shaders/view.glsl"

layout(constant_id = 0) const bool has_ground = false;
PUSH_CONSTANTS { float ground_height; };
SAMPLED(0) sampler2D depth;

layout(location = 0) out float result;

void main() {
  const float stored = texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r;
  result = stored > 0.0 ? distance_at(stored) : endless;
  if (has_ground) result = min(result, distance_to_level(gl_FragCoord.xy, ground_height));
}
