// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_OCCLUSION_H
#define DIORAMA_RENDER_OCCLUSION_H

#include "render/passes/shadows/shadows.h"

DIORAMA_SHARED_BEGIN(render)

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

struct FindOcclusion {
  ADDRESS(SourceData) sources;
  ADDRESS(ShadowMapData) shadow_maps;
  vec2 phase;    // Shifts the pattern of samples.
  float radius;  // In texels.
};

DIORAMA_SHARED_END

#endif
