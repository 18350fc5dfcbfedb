// The path tracer, shared between C++ and GLSL.
#ifndef DIORAMA_SHADING_PATH_DATA_H
#define DIORAMA_SHADING_PATH_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

struct PathSettings {
  vec4 background;  // A colour, and whether it stands in for the environment.
  uint earlier_samples;
  uint bounces;
  float ground_height;  // Above the camera.
  uint seed;
  float tolerance;  // A pixel whose noise is lower takes fewer paths.
};

// A `PathMeans` in memory.
struct StoredMeans {
  vec4 light;
  vec4 albedo_and_square;
  vec4 normal_and_distance;
  vec4 shares_and_count;
};
CHECK_SIZE(StoredMeans, 64)
DECLARE_ADDRESS(StoredMeans, 16)

const uint widest_denoising_stride = 8;
const float noise_left_by_pass = 0.13F;  // Of the variance, as a rule.

// Clear panes are no bounces, so a path may take this many steps more.
const uint most_panes = 16;

DIORAMA_SHARED_END

#endif
