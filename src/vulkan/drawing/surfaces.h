// What every pass that draws the scene pushes first, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_SURFACES_H
#define DIORAMA_RENDER_SURFACES_H

#include "shading/shadow_data.h"
#include "vulkan/culling/draw_lists.h"
#include "vulkan/shaders/debug_views.h"
#include "vulkan/shaders/pass_flags.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// What a pass draws the scene for, as its fifth constant.
const uint finds_light = 0;
const uint finds_motion = 1;
const uint finds_data = 2;
const uint finds_guide = 3;
const uint finds_labels = 4;  // Data, and motion too.

struct DrawSurfaces {
  ADDRESS(BucketDraw) draw;  // For mesh shaders.
  ADDRESS(DrawnCluster) clusters;
  ADDRESS(ObjectData) objects;
  ADDRESS(uint) contents;
  ADDRESS(uint) vertices;
  ADDRESS(MaterialData) materials;
  ADDRESS(LightData) lights;
  ADDRESS(uint) light_grid;
  ADDRESS(ShadowMapData) shadow_maps;
  ADDRESS(ClusterData) cluster_data;
  vec3 edge_color;
  float point_size;
};
CHECK_SIZE(DrawSurfaces, 96)

DIORAMA_SHARED_END

#endif
