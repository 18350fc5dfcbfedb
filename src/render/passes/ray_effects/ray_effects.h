// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_RAY_EFFECTS_H
#define DIORAMA_RENDER_RAY_EFFECTS_H

#include "render/frame_data.h"
#include "render/lighting_data.h"
#include "render/rays/ray_data.h"

DIORAMA_SHARED_BEGIN(render)

// What rays find, each in an image of its own. A frame has the first one, two or three.
// The first two hold the light that comes from surfaces, and in alpha the share of the
// environment's that is not blocked: for the smoothest lobe, and for a matte one.
const uint glossy_signal = 0;
const uint matte_signal = 1;
const uint shadow_signal = 2;  // The share of the punctual lights' light that arrives.
const uint most_signals = 3;

// A lobe that is rougher than this takes the matte signal.
const float roughest_gloss = 0.75;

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
