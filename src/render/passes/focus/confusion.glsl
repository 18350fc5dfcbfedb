// The push constants and the depth that both steps of depth of field read.

#include "render/passes/focus/focus.h"
#include "render/shaders/view.glsl"

layout(constant_id = 0) const bool is_multisampled = false;
PUSH_CONSTANTS { BlurByDepth pass; };
SAMPLED(0) sampler2D depth;
SAMPLED(1) sampler2DMS depth_samples;

float nearness_at(ivec2 pixel) {
  if (is_multisampled) return inverse_distance(texelFetch(depth_samples, pixel, 0).r);
  return inverse_distance(texelFetch(depth, pixel, 0).r);
}

// One over the distance that is sharp.
float find_focus() {
  return pass.distance > 0.0 ? 1.0 / pass.distance : nearness_at(ivec2(view.resolution / 2));
}

// In pixels. A thin lens blurs without bound towards the eye; past a point that only smears.
float blur_radius(ivec2 pixel, float focus) {
  return focus > 0.0 ? pass.radius * min(abs(1.0 - nearness_at(pixel) / focus), 4.0) : 0.0;
}
