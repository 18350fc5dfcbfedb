// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_RAY_EFFECTS_H
#define DIORAMA_RENDER_RAY_EFFECTS_H

#include "vulkan/lighting/signals.h"
#include "vulkan/rays/ray_data.h"
#include "vulkan/shaders/counters.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// The slots of the passes that denoise. Those that store signals store their tallies after them.
const uint new_signals_slot = 0;
const uint earlier_signals_slot = 3;
const uint earlier_tallies_slot = 10;
const uint earlier_guide_slot = 7;
const uint rates_slot = 11;
const uint tallies_slot = most_signals;

struct TraceEffects {
  RayInputs rays;
  ADDRESS(LightData) lights;  // In the order of the light grid.
  ADDRESS(uint) light_grid;
  uint first_row;
  uint frame;
};

struct MarchReflections {
  Reprojection earlier;
  uint frame;
};

struct AccumulateSignals {
  Reprojection earlier;
  uint frame;
  float most_samples;
};

DIORAMA_SHARED_END

#endif
