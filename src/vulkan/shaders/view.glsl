#ifndef DIORAMA_VIEW_GLSL
#define DIORAMA_VIEW_GLSL

#include "gpu/bindings.h"
#include "vulkan/shaders/counters.h"

UNIFORMS(view_slot) ViewBlock { ViewData view; };

#include "shading/view.h"

// Near the camera the high parts cancel exactly, provided that nothing reorders this sum.
vec3 from_camera(vec3 position_high, vec3 position_low) {
  precise const vec3 offset = (position_high - view.origin_high) + (position_low - view.origin_low);
  return offset;
}

// The unit vectors to the picture's right, to its bottom, and along the view.
mat3 view_axes() {
  const mat3 steps = view.ray_from_pixel + view.start_from_pixel;
  const vec3 right = normalize(steps[0]);
  const vec3 down = normalize(steps[1]);
  return mat3(right, down, cross(right, down));
}

// For `Commands::draw_quads`: from 0 to 1 each way.
vec2 quad_corner(uint vertex) { return vec2(0x32 >> vertex % 6 & 1, 0x2C >> vertex % 6 & 1); }

// From a pixel's centre to one of its four samples, in Vulkan's standard pattern.
vec2 sample_offset(uint index) {
  return vec2[](vec2(-2, -6), vec2(6, -2), vec2(-6, 2), vec2(2, 6))[index] / 16.0;
}

// For fragment shaders. Helper invocations run beyond the picture's edge, and their loads through
// an address are real, so this stays inside.
#define this_pixel() ivec2(min(uvec2(gl_FragCoord.xy), view.resolution - 1))

#endif
