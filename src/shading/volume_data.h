// The ambient volume, shared between C++ and GLSL.
#ifndef DIORAMA_SHADING_VOLUME_DATA_H
#define DIORAMA_SHADING_VOLUME_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

// Its nodes follow one another along x, then y, then z. Each has four words:
// - the open directions' mean as three signed bytes, and the square root of their share as a
// fourth;
// - the bounced light, as `unpack_light` reads it;
// - the mean direction of that light, as three signed bytes;
// - five bits for each link: how far it is free in 30ths, or 31 if all the way.
struct VolumeShape {
  vec3 corner;  // Of the first node, from the camera.
  float nodes_per_unit;
  vec3 size;            // In nodes; 0 if there is no volume.
  float ground_height;  // Above the camera. The volume is not for the ground.
};
CHECK_SIZE(VolumeShape, 32)
DECLARE_ADDRESS(uvec4, 16)

DIORAMA_SHARED_END

#endif
