// Fog in a grid of the view's cells, or froxels. Shared between C++ and GLSL.
#ifndef DIORAMA_SHADING_FOG_DATA_H
#define DIORAMA_SHADING_FOG_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

const uint fog_slice_count = 64;

// Slice s begins at unit * (2^(growth * s) - 1) along the view. The last has no end but `reach`.
struct FogSlices {
  float unit;
  float growth;
  float reach;
};

struct HeightFog {
  vec3 color;  // Linear.
  float density;
  float height;        // Above the camera.
  float rate_of_fall;  // One over the falloff.
};

struct FogVolumeData {
  mat3 local_from_world;
  vec3 center;
  vec3 color;
  float density;
  float softness;
  uint is_sphere;
};
CHECK_SIZE(FogVolumeData, 72)
DECLARE_ADDRESS(FogVolumeData, 4)

DIORAMA_SHARED_END

#endif
