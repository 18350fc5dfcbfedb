// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_PATH_TRACING_H
#define DIORAMA_RENDER_PATH_TRACING_H

#include "shading/path_data.h"
#include "vulkan/rays/ray_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

const uint path_settings_slot = 2;

struct TracePaths {
  RayInputs rays;
  ADDRESS(StoredMeans) means;
  uint first_row;
};

struct ReadPaths {
  ADDRESS(StoredMeans) means;
  float ground_height;  // Above the camera.
};

const uint denoising_read = 0;
const uint denoising_filter = 1;
const uint denoising_finish = 2;

struct DenoisePaths {
  ADDRESS(StoredMeans) means;
  float stride;
  float noise_left;  // The share of the paths' noise that earlier passes have left.
};

DIORAMA_SHARED_END

#ifndef __cplusplus
#include "shading/path_means.h"

PathMeans load_means(ADDRESS(StoredMeans) means, uint index) {
  const StoredMeans stored = means.at[index];
  return unpack_means(stored.light, stored.albedo_and_square, stored.normal_and_distance,
                      stored.shares_and_count);
}
#endif

#endif
