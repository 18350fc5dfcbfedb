// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_OCCLUSION_H
#define DIORAMA_RENDER_OCCLUSION_H

#include "shading/shadow_data.h"
#include "shading/volume_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct FindOcclusion {
  ADDRESS(SourceData) sources;
  ADDRESS(ShadowMapData) shadow_maps;
  vec2 phase;    // Shifts the pattern of samples.
  float radius;  // In texels.
};

struct AddVolume {
  ADDRESS(uvec4) nodes;
  VolumeShape volume;
};

DIORAMA_SHARED_END

#endif
