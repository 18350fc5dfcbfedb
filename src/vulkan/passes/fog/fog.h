// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_FOG_H
#define DIORAMA_RENDER_FOG_H

#include "shading/fog_data.h"
#include "shading/scene_data.h"
#include "shading/shadow_data.h"
#include "vulkan/shaders/counters.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct LightFog {
  ADDRESS(LightData) lights;
  ADDRESS(uint) light_grid;
  ADDRESS(ShadowMapData) shadow_maps;
  Reprojection earlier;
  FogSlices earlier_slices;
  float anisotropy;
  float weight;  // Of this frame.
  uint frame;
};
CHECK_SIZE(LightFog, 128)

struct SumFog {
  ADDRESS(FogVolumeData) volumes;
  uint volume_count;
  HeightFog everywhere;
};

DIORAMA_SHARED_END

#endif
