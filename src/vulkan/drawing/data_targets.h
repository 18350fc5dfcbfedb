// Shared between C++ and GLSL.
#ifndef DIORAMA_VULKAN_DATA_TARGETS_H
#define DIORAMA_VULKAN_DATA_TARGETS_H

#include "shading/silhouette_data.h"
#include "vulkan/drawing/surfaces.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct SilhouetteSink {
  ADDRESS(SilhouetteData) by_id;
  ADDRESS(uint) words;
};

// It begins as the push constants of vertex.glsl do.
struct DrawLabels {
  DrawSurfaces surfaces;
  ADDRESS(MotionData) motions;
  uint motion_count;
  uint padding;
  SilhouetteSink silhouettes;
};
CHECK_SIZE(DrawLabels, 128)

DIORAMA_SHARED_END

#endif
