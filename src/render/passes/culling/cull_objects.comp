#version 460

// Sets the bit of each object whose box meets the frustum. cpu_culling.cpp is its twin.

#include "render/passes/culling/culling.h"
#include "render/shaders/view.glsl"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { CullObjects pass; };

bool meets_frustum(vec3 center, vec3 extent) {
  // A large box may cross two planes and still pass the frustum by. The frustum's corners then
  // all lie beyond one of the box's faces.
  bool meets = all(greaterThanEqual(center + extent, view.frustum.low)) &&
               all(lessThanEqual(center - extent, view.frustum.high));
  [[unroll]] for (int i = 0; i < 6; ++i) {
    const vec4 plane = view.frustum.planes[i];
    meets = meets && dot(plane.xyz, center) + dot(abs(plane.xyz), extent) + plane.w >= 0.0;
  }
  return meets;
}

void main() {
  const uint object = LIST_INDEX;
  if (object >= pass.object_count) return;
  const uint block = object / boxes_per_block;
  const uint lane = object % boxes_per_block;
  vec3 center;
  vec3 extent;
  [[unroll]] for (int axis = 0; axis < 3; ++axis) {
    center[axis] = pass.boxes.at[block].center[axis][lane];
    extent[axis] = pass.boxes.at[block].extent[axis][lane];
  }
  if (meets_frustum(center, extent)) set_bit(pass.visible, object);
}
