// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_GROUND_H
#define DIORAMA_RENDER_GROUND_H

#include "shading/scene_data.h"
#include "shading/shadow_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct DrawGround {
  ADDRESS(LightData) lights;
  ADDRESS(ShadowMapData) shadow_maps;
  float height;  // Above the camera.
  uint light_count;
};

DIORAMA_SHARED_END

#endif
