// Clusters, or meshlets, as the device holds them. Shared between C++ and GLSL.
#ifndef DIORAMA_VULKAN_CLUSTER_DATA_H
#define DIORAMA_VULKAN_CLUSTER_DATA_H

#include "shading/scene_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

const uint cluster_size = 128;  // The most vertices, and the most triangles, lines or points.

// See `Deviation`.
struct DeviationData {
  vec3 center;
  float radius;
  float error;
};

// A coarse position is ten bits an axis, with this many steps from the centre of its cluster's box
// to each face.
const float coarse_steps = 511;
const uint coarse_unknown = 1 << 30;  // The true position is not finite.

// See `Cluster`. Its contents are a word for each vertex, which says where that begins in the
// vertex buffer; then a coarse position for each; and then 16 bits for each corner.
struct ClusterData {
  DeviationData own;
  DeviationData coarser;
  vec3 center;
  vec3 extent;
  uint cone;
  float uv_density;
  uint contents;  // Its first word.
  uint counts;    // Of vertices in the lowest byte, and of corners in the high half.
};
CHECK_SIZE(ClusterData, 80)
DECLARE_ADDRESS(ClusterData, 16)

DIORAMA_SHARED_END

#endif
