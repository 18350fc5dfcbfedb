// What every pass that draws the scene pushes first, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_SURFACES_H
#define DIORAMA_RENDER_SURFACES_H

#include "render/passes/culling/draw_lists.h"
#include "render/passes/debug_views/debug_views.h"
#include "render/passes/shadows/shadows.h"

DIORAMA_SHARED_BEGIN(render)

// Features of a pass, which it adds to those of each bucket.
const uint feature_shadows = 1 << 24;
const uint feature_light_grid = 1 << 25;
const uint feature_occlusion = 1 << 26;
const uint feature_dithered = 1 << 27;
const uint feature_punctual_lights = 1 << 28;
const uint feature_multisampled = 1 << 29;
const uint feature_edges = 1 << 30;
const uint feature_depth_only = 1U << 31;

// What a pass draws the scene for, as its fifth constant.
const uint finds_light = 0;
const uint finds_motion = 1;
const uint finds_data = 2;
const uint finds_guide = 3;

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
