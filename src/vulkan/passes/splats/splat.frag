#version 460

#include "gpu/bindings.h"
#include "shading/splats.h"
#include "vulkan/passes/splats/splats.h"

layout(constant_id = 0) const uint layer = splats_anywhere;

SAMPLED(splat_limits_slot) sampler2D limits;

layout(location = 0) in vec2 offset;
layout(location = 1) flat in vec4 color;
layout(location = 0) out vec4 result;

bool is_in_layer() {
  if (layer == splats_anywhere) return true;
  const bvec2 is_nearer =
      greaterThan(vec2(gl_FragCoord.z), texelFetch(limits, ivec2(gl_FragCoord.xy), 0).xy);
  return layer == splats_in_front ? is_nearer.y : is_nearer.x && !is_nearer.y;
}

void main() {
  const float alpha = splat_alpha(offset, color.a);
  if (alpha == 0.0 || !is_in_layer()) discard;
  result = vec4(color.rgb, 1.0) * alpha;
}
