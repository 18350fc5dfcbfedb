// What every pass of a frame may need, shared between C++ and GLSL. In shaders, "world" space has
// the world's axes and its origin at the camera, where floats are precise.
#ifndef DIORAMA_RENDER_FRAME_DATA_H
#define DIORAMA_RENDER_FRAME_DATA_H

#include "gpu/shared.h"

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

// Tallies that passes add to and the host reads back.
struct Counters {
  uint objects_visible;
  uint clusters_drawn;
  uint indirect_draws;
  uint triangles_low;
  uint triangles_high;
  uint runs_needed;  // These are the places that lists were asked for, which may exceed their room.
  uint clusters_needed;
  uint triangles_needed;
  uint transparent_fragments;
  float adapted_stops;  // Of automatic exposure.
};
CHECK_SIZE(Counters, 40)
DECLARE_ADDRESS(Counters, 4)

const uint view_slot = 0;

DIORAMA_SHARED_END

#endif
