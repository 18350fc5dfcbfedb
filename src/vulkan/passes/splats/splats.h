// Shared between C++ and GLSL.
#ifndef DIORAMA_VULKAN_SPLATS_H
#define DIORAMA_VULKAN_SPLATS_H

#include "shading/splat_data.h"
#include "vulkan/drawing/data_targets.h"
#include "vulkan/passes/transparency/transparency.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct ProjectSplats {
  ADDRESS(uint) words;  // As `CloudBuffers` lays them out.
  ADDRESS(ProjectedSplat) projected;
  CloudData cloud;
};

struct DrawSplats {
  ADDRESS(ProjectedSplat) projected;
  ADDRESS(uint) order;  // Nearest first.
  uint count;
  float least_alpha;
  SilhouetteSink silhouettes;
};

struct JoinSplats {
  uint curve;
  float exposure;
};

// Which of them a draw takes.
const uint splats_anywhere = 0;
const uint splats_in_front = 1;
const uint splats_between = 2;

// After the two of the depth buffer.
const uint splat_limits_slot = 2;

DIORAMA_SHARED_END

#endif
