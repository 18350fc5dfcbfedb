// What every pass of a frame may need, shared between C++ and GLSL. In shaders, "world" space has
// the world's axes and its origin at the camera, where floats are precise.
#ifndef DIORAMA_RENDER_FRAME_DATA_H
#define DIORAMA_RENDER_FRAME_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

// The camera's visible volume. Unlike all else here, it is measured from the true origin.
struct Frustum {
  vec4 planes[6];  // dot(plane, vec4(point, 1)) is at least 0 inside.
  vec3 low;        // The box around its corners.
  vec3 high;
};
CHECK_SIZE(Frustum, 120)

struct ViewData {
  mat4 clip_from_world;
  mat3 ray_from_pixel;  // Maps (x, y, 1) to a step of one unit along the view, through that point.
  mat3 start_from_pixel;  // Maps it to where that ray starts, which is 0 in perspective.
  vec3 origin_high;       // The camera's true position is the sum of these two.
  vec3 origin_low;
  vec4 eye;         // The direction to the viewer is eye.xyz - eye.w * position.
  vec4 nearness;    // One over the distance of a depth d is (x * d + y) / (z * d + w).
  vec2 pixel_size;  // At a distance d along the view, a pixel is x + y * d wide.
  uvec2 resolution;
  Frustum frustum;
};
CHECK_SIZE(ViewData, 328)

// Leads from this frame's world to an earlier frame's view.
struct Reprojection {
  mat4 clip_from_world;
  vec4 distance_from_world;
};

// What a frame does with the history of temporal anti-aliasing (TAA).
const uint history_start = 0;
const uint history_add = 1;     // Nothing has changed, so it only takes another sample.
const uint history_follow = 2;  // Things or the camera may have moved.

DIORAMA_SHARED_END

#endif
