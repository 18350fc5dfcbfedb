// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_SHADOWS_H
#define DIORAMA_RENDER_SHADOWS_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

// A light has one of these for each cascade, nearest first; or one for its cone; or six, which look
// along +X, -X, +Y, -Y, +Z and -Z.
struct ShadowMapData {
  mat4 clip_from_world;
  vec2 texel_size;  // At a distance d from the light, a texel is x + y * d wide.
  float reach;      // A cascade serves up to this distance from the camera.
  uint entry;       // In the texture table.
  float size;
};
CHECK_SIZE(ShadowMapData, 84)
DECLARE_ADDRESS(ShadowMapData, 4)

// A bright source of the environment, with its cascades.
struct SourceData {
  vec3 direction;
  float spread;  // The tangent of its angular radius.
  float power;
  uint first_shadow;
  uint shadow_count;
};
CHECK_SIZE(SourceData, 28)
DECLARE_ADDRESS(SourceData, 4)

// How to read the maps. The biases are in texels.
struct ShadowSettings {
  float depth_bias;
  float slope_bias;
  vec2 detail_error;  // At a distance d from the camera, a surface may stray by x + y * d.
};

DIORAMA_SHARED_END

#endif
