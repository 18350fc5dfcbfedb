// The push constants and the depth that both steps of depth of field read.

#include "vulkan/passes/focus/focus.h"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 0) const bool is_multisampled = false;
PUSH_CONSTANTS { BlurByDepth pass; };
SAMPLED(0) sampler2D depth;
SAMPLED(1) sampler2DMS depth_samples;

// 0 where there is nothing, even if the camera has a far plane.
float nearness_at(ivec2 pixel) {
  const float stored =
      is_multisampled ? texelFetch(depth_samples, pixel, 0).r : texelFetch(depth, pixel, 0).r;
  return stored > 0.0 ? inverse_distance(stored) : 0.0;
}

// One over the distance that is sharp. If the middle is empty, it looks outwards along a spiral.
float find_focus() {
  float focus = pass.distance > 0.0 ? 1.0 / pass.distance : 0.0;
  for (int i = 0; i < 32 && focus == 0.0; ++i) {
    const vec2 place = 0.5 + vec2(cos(2.4 * i), sin(2.4 * i)) * (i / 80.0);
    focus = nearness_at(ivec2(place * view.resolution));
  }
  return focus;
}

// In pixels. A thin lens blurs without bound towards the eye; past a point that only smears.
float blur_radius(ivec2 pixel, float focus) {
  return focus > 0.0 ? pass.radius * min(abs(1.0 - nearness_at(pixel) / focus), 4.0) : 0.0;
}
