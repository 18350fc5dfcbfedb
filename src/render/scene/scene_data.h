// The device's copy of a scene, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_SCENE_DATA_H
#define DIORAMA_RENDER_SCENE_DATA_H

#include "gpu/shared.h"

DIORAMA_SHARED_BEGIN(render)

// A material's maps, in the order of `for_each_map`.
const uint base_color_map = 0;
const uint metallic_roughness_map = 1;
const uint normal_map = 2;
const uint occlusion_map = 3;
const uint emissive_map = 4;
const uint map_count = 5;

// The surface shaders are specialised by a set of features. Bit `map` means that map is present.
const uint feature_mapped_uvs = 1 << 20;  // Some map has a transform or uses the second set.
const uint feature_vertex_colors = 1 << 21;
const uint feature_flat_normals = 1 << 22;
const uint feature_masked = 1 << 23;
const uint feature_blended = 1 << 24;
const uint feature_unlit = 1 << 25;
const uint feature_points = 1 << 26;
const uint feature_lines = 1 << 27;

struct MapData {
  uint entry;  // In the texture table.
  uint uv_set;
  vec3 u_from_uv;  // The rows of a 2x3 matrix.
  vec3 v_from_uv;
};
CHECK_SIZE(MapData, 32)

struct MaterialData {
  vec4 base_color;
  vec3 emissive;
  float metallic;
  float roughness;
  float normal_scale;
  float occlusion_strength;
  float alpha_cutoff;
  MapData maps[map_count];
};
CHECK_SIZE(MaterialData, 208)
DECLARE_ADDRESS(MaterialData, 16)

// One primitive of one node. Its translation is the sum of two floats, so that it stays exact
// when the camera's position is taken from it.
struct ObjectData {
  mat3 linear;
  vec3 translation_high;
  vec3 translation_low;
  uint batch;
};
CHECK_SIZE(ObjectData, 64)
DECLARE_ADDRESS(ObjectData, 16)

// The world-space boxes of 32 consecutive objects, by axis, for SIMD lanes to read together.
const uint boxes_per_block = 32;
struct BoxBlock {
  float center[3][boxes_per_block];
  float extent[3][boxes_per_block];
};
CHECK_SIZE(BoxBlock, 768)
DECLARE_ADDRESS(BoxBlock, 16)

// Consecutive objects that are instances of one primitive. A bucket is a run of batches that
// share their pipeline state, and is drawn by one call.
struct BatchData {
  uint index_count;
  uint first_index;
  uint vertex_offset;
  uint triangle_count;
  uint material;
  uint first_object;
  uint end_object;
  uint bucket;
  uint first_of_bucket;
  uint end_of_bucket;
};
CHECK_SIZE(BatchData, 40)
DECLARE_ADDRESS(BatchData, 8)

// An object that survived culling, as the vertex shader reads it. Its translation is relative to
// the camera.
struct InstanceData {
  mat3 linear;
  vec3 translation;
  uint material;
  uint object;
};
CHECK_SIZE(InstanceData, 56)
DECLARE_ADDRESS(InstanceData, 8)

struct LightData {
  vec4 position;  // Relative to the camera; or, with w = 0, the direction towards the light.
  vec3 intensity;
  float inverse_range_squared;
  vec3 axis;  // A spot's falloff is the square of dot(axis, direction of travel) + cone_offset.
  float cone_offset;
};
CHECK_SIZE(LightData, 48)
DECLARE_ADDRESS(LightData, 16)

DIORAMA_SHARED_END

#endif
