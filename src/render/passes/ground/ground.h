// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_GROUND_H
#define DIORAMA_RENDER_GROUND_H

#include "render/passes/shadows/shadows.h"
#include "render/scene/scene_data.h"

DIORAMA_SHARED_BEGIN(render)

struct DrawGround {
  ADDRESS(LightData) lights;
  ADDRESS(ShadowMapData) shadow_maps;
  float height;  // Above the camera.
  uint light_count;
};

DIORAMA_SHARED_END

#endif
