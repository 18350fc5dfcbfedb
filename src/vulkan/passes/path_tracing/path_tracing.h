// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_PATH_TRACING_H
#define DIORAMA_RENDER_PATH_TRACING_H

#include "vulkan/rays/ray_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// The means over one pixel's paths. Those that meet nothing count as zero.
struct PathMeans {
  vec4 light;  // Premultiplied.
  vec3 albedo;
  float square;  // Of its signal's length.
  vec3 normal;
  float distance;
  float coverage;  // The share that met a surface, and the share that met the ground instead.
  float ground;
  float shadow;  // On the ground.
};
CHECK_SIZE(PathMeans, 60)
DECLARE_ADDRESS(PathMeans, 4)

struct PathSettings {
  vec4 background;  // A colour, and whether it stands in for the environment.
  uint earlier_samples;
  uint bounces;
  float ground_height;  // Above the camera.
};
const uint path_settings_slot = 2;

struct TracePaths {
  RayInputs rays;
  ADDRESS(PathMeans) means;
  uint first_row;
};

struct ReadPaths {
  ADDRESS(PathMeans) means;
  uint samples;
  float ground_height;  // Above the camera.
};

const float noise_left_by_pass = 0.3F;  // Of the variance, as a rule.

struct DenoisePaths {
  uint stride;
  float noise_left;  // The share of the paths' noise that earlier passes have left.
};

DIORAMA_SHARED_END

#ifndef __cplusplus
// The denoiser works on light over this, so that it does not blur textures.
vec3 detail_of(PathMeans means) { return means.albedo + 0.02; }

vec4 signal_of(PathMeans means) { return vec4(means.light.rgb / detail_of(means), means.shadow); }
#endif

#endif
