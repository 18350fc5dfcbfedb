// The light of a frame, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_LIGHTING_DATA_H
#define DIORAMA_RENDER_LIGHTING_DATA_H

#include "shading/fog_data.h"
#include "shading/light_grid.h"
#include "shading/shadow_data.h"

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

// The kinds of light at which rays aim.
const uint lit_by_environment = 1;
const uint lit_by_emitters = 2;
const uint lit_by_punctual_lights = 4;

struct LightingData {
  vec2 environment_turn;  // The cosine and sine of its rotation about +Y.
  float environment_intensity;
  uint light_count;  // Of those that reach everywhere.
  LightGridShape grid;
  ShadowSettings shadows;
  vec3 source_tint;
  vec2 occlusion_size;
  vec2 last_pixel;  // Of the picture, whatever view a pass has.
  // The guide is the small G-buffer from which rays start. A point of the picture lies in it at
  // (pixel + guide_shift) / pixels_per_guide.
  vec2 guide_shift;
  vec2 pixels_per_guide;
  FogSlices fog;
  float panorama_intensity;
  float share_of_sources_taken;  // 1 where they have become a directional light, and otherwise 0.
};
CHECK_SIZE(LightingData, 124)

DIORAMA_SHARED_END

#endif
