// What culling hands to the passes that draw, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_DRAW_LISTS_H
#define DIORAMA_RENDER_DRAW_LISTS_H

#include "vulkan/scene/cluster_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// A cluster of an object that survived culling. Draws give its vertices the indices from
// `cluster_size` times its place in the list.
struct DrawnCluster {
  uint object;
  uint index;  // Of its `ClusterData`, which the next two repeat.
  uint contents;
  uint counts;  // With its bucket's flags in the second byte.
};
CHECK_SIZE(DrawnCluster, 16)
DECLARE_ADDRESS(DrawnCluster, 16)

struct DrawCommand {
  uint index_count;
  uint instance_count;
  uint first_index;
  uint vertex_offset;
  uint first_instance;
};
CHECK_SIZE(DrawCommand, 20)
DECLARE_ADDRESS(DrawCommand, 4)

// A bucket's drawn clusters, in the form that each path takes.
struct BucketDraw {
  uint cluster_count;
  uint first_cluster;
  uint mesh_groups[3];
  DrawCommand filtered;
};
CHECK_SIZE(BucketDraw, 40)
DECLARE_ADDRESS(BucketDraw, 8)

DIORAMA_SHARED_END

#ifndef __cplusplus
uint vertex_count(DrawnCluster cluster) { return cluster.counts & 0xFF; }
uint corner_count(DrawnCluster cluster) { return cluster.counts >> 16; }
uint first_corner_word(DrawnCluster cluster) {
  return cluster.contents + 2 * vertex_count(cluster);
}
bool has_flag(DrawnCluster cluster, uint flags) { return (cluster.counts >> 8 & flags) != 0; }

// The cluster's own numbers for the vertices of one of its triangles.
uvec3 load_triangle(ADDRESS(uint) contents, DrawnCluster cluster, uint triangle) {
  const uint word = first_corner_word(cluster) + 3 * triangle / 2;
  const uint a = contents.at[word];
  const uint b = contents.at[word + 1];
  return ((triangle & 1) == 0 ? uvec3(a, a >> 16, b) : uvec3(a >> 16, b, b >> 16)) & 0xFFFF;
}
#endif

#endif
