// The light of a frame, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_LIGHTING_DATA_H
#define DIORAMA_RENDER_LIGHTING_DATA_H

#include "render/passes/fog/fog.h"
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

// The light table covers the panorama in cells. It holds a float for each row, the share of all
// chances up to and with that row; and then the same for the cells within each row.
const uint light_table_width = 512;
const uint light_table_height = 256;

// What a frame has, as the fourth constant of its lit shaders.
const uint effect_fog = 1 << 0;
const uint effect_probes = 1 << 1;
const uint effect_reflections = 1 << 2;  // Rays or the last picture give the glossy signal.
const uint effect_rays = 1 << 3;
const uint effect_ray_shadows = 1 << 4;

struct LightingData {
  vec2 environment_turn;  // The cosine and sine of its rotation about +Y.
  float environment_intensity;
  uint light_count;  // Of those that reach everywhere.
  LightGridShape grid;
  ShadowSettings shadows;
  vec3 source_tint;
  vec2 occlusion_size;
  vec2 last_pixel;   // Of the picture, whatever view a pass has.
  vec2 guide_shift;  // A point of the picture lies at (pixel + this) / pixels_per_guide in the
                     // guide.
  vec2 pixels_per_guide;
  FogSlices fog;
  float panorama_intensity;
};
CHECK_SIZE(LightingData, 120)

const uint lighting_slot = 1;

const uint reflection_slot = 0;
const uint irradiance_slot = 1;
const uint albedo_table_slot = 2;
const uint occlusion_slot = 3;
const uint fog_slot = 4;
const uint panorama_slot = 5;
const uint guide_slot = 6;
const uint signals_slot = 7;  // And the next two.
const uint first_free_sampled_slot = 10;

DIORAMA_SHARED_END

#if defined(LEAN)
#define HAS_EFFECT(any_of_effects) false
#elif !defined(__cplusplus)
layout(constant_id = 3) const uint effects = 0;
#define HAS_EFFECT(any_of_effects) ((effects & (any_of_effects)) != 0)
#endif

#endif
