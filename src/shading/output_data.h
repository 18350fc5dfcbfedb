// What turns light into a picture, shared between C++ and GLSL.
#ifndef DIORAMA_SHADING_OUTPUT_DATA_H
#define DIORAMA_SHADING_OUTPUT_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

// The values of `ToneMapping`, and one for output that stays linear and unbounded.
const uint curve_neutral = 0;
const uint curve_aces = 1;
const uint curve_agx = 2;
const uint curve_reinhard = 3;
const uint curve_uchimura = 4;
const uint curve_none = 5;
const uint curve_linear_output = 6;

// The overlay's grid, relative to the camera.
struct GridData {
  vec3 origin;  // Where its axes cross.
  float cell;   // The side of the finest.
  vec2 phase;   // The camera's place, in those cells.
  float fine_opacity;
};

DIORAMA_SHARED_END

#endif
