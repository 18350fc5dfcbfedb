// The lists and push constants of the culling shaders, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_CULLING_H
#define DIORAMA_RENDER_CULLING_H

#include "vulkan/culling/draw_lists.h"
#include "vulkan/prefix_sum/prefix_sum.h"
#include "vulkan/shaders/counters.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

const uint phase_keep_all = 0;
const uint phase_only = 1;     // Without occlusion.
const uint phase_guess = 2;    // The first of two, which takes what is large for an occluder.
const uint phase_predict = 3;  // The first of two, which takes what the last frame did not hide.
const uint phase_late = 4;     // Tests what the first postponed against the depth that it drew.

struct CullingData {
  mat4 earlier_clip_from_world;
  uint phase;
  uint host_culled;     // Whether the host has tested the objects against the frustum.
  vec2 allowed_error;   // At a distance d, a deviation of x + y * d is accepted.
  vec2 bin_from_depth;  // The distance d falls in bin x + y * log2(d).
  float pixel_size;     // No pixel spans less on a surface, where clip-space w is 1.
  float snap;           // How far the rasteriser may move a vertex, in pixels.
  float sample_reach;   // How far a sample may lie from its pixel's centre, along each axis.
};
CHECK_SIZE(CullingData, 100)

const uint culling_slot = 1;

const uint bucket_blended = 1;
const uint bucket_double_sided = 2;
const uint bucket_mirrored = 4;
const uint bucket_textured = 8;
const uint bucket_filtered = 16;
const uint bucket_commands = 32;  // It takes a command for each cluster.
const uint bucket_masked = 64;
const uint bucket_ignored = 128;

// Objects are sorted by bucket, then front to back by bin, then by block. The *order table* has a
// cell for each of those triples, and a bucket's cells begin at `first_cell`.
const uint distance_bins = 16;

struct BucketData {
  uint flags;
  uint first_cell;
  uint block_count;
  uint first_command;
  float margin;  // How far its points and lines reach beyond their vertices, in pixels.
};
CHECK_SIZE(BucketData, 20)
DECLARE_ADDRESS(BucketData, 4)

// Each has a bit for each object of a block.
struct BlockState {
  uint kept;  // By the present phase.
  uint kept_early;
  uint postponed;  // Wholly or in part.
};
DECLARE_ADDRESS(BlockState, 4)

// Of a kept object.
struct ObjectState {
  uint cell;
  uint place_in_cell;
  uint run_count;
  uint first_early_run;
};
DECLARE_ADDRESS(ObjectState, 16)

// Up to 32 consecutive clusters of one object, with a bit for each.
const uint run_length = 32;

struct ClusterRun {
  uint object;
  uint first_cluster;
  uint chosen;  // First the candidates, and then those to draw.
  uint postponed;
};
DECLARE_ADDRESS(ClusterRun, 16)

// A bit for each triangle of a drawn cluster.
struct TriangleMask {
  uvec4 kept;
  uvec4 small;  // Also kept, unless other small ones turn out to hide them.
};
DECLARE_ADDRESS(TriangleMask, 16)

struct CullObjects {
  ADDRESS(BlockData) blocks;
  ADDRESS(BoxBlock) boxes;
  ADDRESS(ObjectData) objects;
  ADDRESS(ClusterData) clusters;
  ADDRESS(BucketData) buckets;
  ADDRESS(float) pyramid;
  ADDRESS(uint) host_visible;
  ADDRESS(BlockState) block_states;
  ADDRESS(ObjectState) object_states;
  ADDRESS(uint) order;
  ADDRESS(Counters) counters;
  uint block_count;
};

struct WriteRuns {
  ADDRESS(ObjectData) objects;
  ADDRESS(BlockState) block_states;
  ADDRESS(ObjectState) object_states;
  ADDRESS(uint) order;
  ADDRESS(ClusterRun) early_runs;
  ADDRESS(ClusterRun) runs;
  uint block_count;
  uint threads_per_block;
  uint capacity;
  uint is_late;
};

struct CullClusters {
  ADDRESS(BlockData) blocks;
  ADDRESS(ObjectData) objects;
  ADDRESS(ClusterData) clusters;
  ADDRESS(BucketData) buckets;
  ADDRESS(float) pyramid;
  ADDRESS(ListSize) run_list;
  ADDRESS(ClusterRun) runs;
  ADDRESS(uint) run_places;
  ADDRESS(BlockState) block_states;
  ADDRESS(uint) texture_demand;
};

// Leads from a cell of the order table to the first cluster drawn for it.
struct Places {
  ADDRESS(uint) order;
  ADDRESS(ListSize) run_list;
  ADDRESS(uint) run_places;
  ADDRESS(ListSize) drawn_list;
};

struct WriteClusters {
  Places places;
  ADDRESS(BlockData) blocks;
  ADDRESS(ClusterData) clusters;
  ADDRESS(BucketData) buckets;
  ADDRESS(ClusterRun) runs;
  ADDRESS(DrawnCluster) drawn;
  ADDRESS(DrawCommand) commands;
  ADDRESS(Counters) counters;
};

struct FilterTriangles {
  ADDRESS(ListSize) drawn_list;
  ADDRESS(DrawnCluster) drawn;
  ADDRESS(uint) contents;
  ADDRESS(TriangleMask) masks;
  ADDRESS(uint) triangle_places;
  ADDRESS(ObjectData) objects;
  ADDRESS(ClusterData) clusters;
  ADDRESS(uint) depths;
  uint step;
};

struct WriteIndices {
  ADDRESS(ListSize) drawn_list;
  ADDRESS(DrawnCluster) drawn;
  ADDRESS(uint) contents;
  ADDRESS(TriangleMask) masks;
  ADDRESS(uint) triangle_places;
  ADDRESS(uint) indices;
  uint capacity;
};

struct WriteDraws {
  Places places;
  ADDRESS(BucketData) buckets;
  ADDRESS(uint) triangle_places;
  ADDRESS(BucketDraw) draws;
  ADDRESS(Counters) counters;
  ADDRESS(uint) most_draws;
  uint bucket_count;
  uint triangle_capacity;
};

DIORAMA_SHARED_END

#ifndef __cplusplus
// `findLSB` for bits that are not all zero, from a float's exponent, since CPUs have no such SIMD
// instruction.
uint lowest_bit(uint bits) {
  return (floatBitsToUint(float(int(bits & -bits))) >> 23 & 0xFF) - 127;
}

// Removes the lowest set bit, and returns its position.
uint take_bit(inout uint bits) {
  const uint bit = lowest_bit(bits);
  bits &= bits - 1;
  return bit;
}

// The same for 128 bits.
uvec4 bit_at(uint position) {
  return mix(uvec4(0), uvec4(1u << position % 32), equal(uvec4(position / 32), uvec4(0, 1, 2, 3)));
}
uint take_bit(inout uvec4 bits) {
  const uvec2 low = bits.x != 0 ? uvec2(bits.x, 0) : uvec2(bits.y, 32);
  const uvec2 high = bits.z != 0 ? uvec2(bits.z, 64) : uvec2(bits.w, 96);
  const uvec2 word = low.x != 0 ? low : high;
  const uint position = word.y + lowest_bit(word.x);
  bits ^= bit_at(position);
  return position;
}

uint first_cluster_of(Places places, uint cell) {
  const uint run = min(places.order.at[cell], places.run_list.at[0].count);
  return min(places.run_places.at[run], places.drawn_list.at[0].count);
}

void count_triangles(ADDRESS(Counters) counters, uint count) {
  if (atomicAdd(counters.at[0].triangles_low, count) > ~count) {
    atomicAdd(counters.at[0].triangles_high, 1);
  }
}
#endif

#endif
