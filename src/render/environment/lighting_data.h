// The light of a frame, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_LIGHTING_DATA_H
#define DIORAMA_RENDER_LIGHTING_DATA_H

#include "render/passes/light_grid/light_grid.h"
#include "render/passes/shadows/shadows.h"

DIORAMA_SHARED_BEGIN(render)

// Level t * (reflection_levels - 1) of the reflection map holds roughness t * (1 + t) / 2.
const uint reflection_size = 256;
const uint reflection_levels = 6;
const uint irradiance_size = 16;
// The albedo table is indexed by the square root of the view's cosine, and by roughness. Its
// outermost texels' centres lie at 0 and 1.
const uint albedo_table_size = 32;

struct LightingData {
  vec2 environment_turn;  // The cosine and sine of its rotation about +Y.
  float environment_intensity;
  uint light_count;  // Of those that reach everywhere.
  LightGridShape grid;
  ShadowSettings shadows;
  vec3 source_tint;
  vec2 occlusion_size;
};
CHECK_SIZE(LightingData, 80)

const uint lighting_slot = 1;

const uint reflection_slot = 0;
const uint irradiance_slot = 1;
const uint albedo_table_slot = 2;
const uint occlusion_slot = 3;
const uint first_free_sampled_slot = 4;

DIORAMA_SHARED_END

#endif
