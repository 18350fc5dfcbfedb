// A scene as back ends draw it, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_SCENE_DATA_H
#define DIORAMA_RENDER_SCENE_DATA_H

#include "shading/material_data.h"

DIORAMA_SHARED_BEGIN(render)

// A vertex holds only what its features read, from 12 bytes to 44. Each field is the word at which
// that part begins, after the three floats of the position.
struct VertexLayout {
  uint normal;     // Octahedral, in two signed halves.
  uint tangent;    // Ten bits an axis, and the sign in the last.
  uint uv;         // Two floats.
  uint second_uv;  // Two floats.
  uint color;      // Four unsigned halves.
  uint size;
};

SHARED_FUNCTION VertexLayout vertex_layout(uint features) {
  VertexLayout at;
  at.normal = 3;
  at.tangent = at.normal + ((features & (feature_unlit | feature_flat_normals)) == 0 ? 1 : 0);
  at.uv = at.tangent + ((features & feature_tangents) != 0 ? 1 : 0);
  at.second_uv = at.uv + ((features & feature_uvs) != 0 ? 2 : 0);
  at.color = at.second_uv + ((features & feature_second_uvs) != 0 ? 2 : 0);
  at.size = at.color + ((features & feature_vertex_colors) != 0 ? 2 : 0);
  return at;
}

// One primitive of one node. Its translation is the sum of two floats, so that it stays exact
// when the camera's position is taken from it.
struct ObjectData {
  mat3 linear;
  vec3 translation_high;
  vec3 translation_low;
  uint material;
  uint node;  // Its slot.
  uint first_cluster;
  uint cluster_count;
  float scale;  // No length is stretched by more.
  float reach;  // From the centre of its box, this encloses the spheres of all its deviations.
  uint motion;  // Its `MotionData`, provided that that names it in turn.
};
CHECK_SIZE(ObjectData, 88)
DECLARE_ADDRESS(ObjectData, 4)

// How an object lay in the last picture.
struct MotionData {
  mat3 linear;
  vec3 way_back;      // From its present translation.
  uint vertex_shift;  // In words, from its present vertices. The back end fills it in.
  uint object;
};
CHECK_SIZE(MotionData, 56)
DECLARE_ADDRESS(MotionData, 4)

// Objects come in blocks of neighbours that share a bucket, and so a pipeline.
const uint objects_per_block = 32;

struct BlockData {
  vec3 center;
  vec3 extent;
  uint occupied;  // A bit for each object.
  uint bucket;
  uint place_in_bucket;
};
CHECK_SIZE(BlockData, 36)
DECLARE_ADDRESS(BlockData, 4)

// The world-space boxes of a block's objects, by axis, for SIMD lanes to read together.
struct BoxBlock {
  float center[3][objects_per_block];
  float extent[3][objects_per_block];
};
CHECK_SIZE(BoxBlock, 768)
DECLARE_ADDRESS(BoxBlock, 16)

struct SpriteData {
  vec4 color;
  vec3 position_high;
  uint page;  // A material.
  vec3 position_low;
  uint has_picture;
  vec2 size;
  vec2 first_uv;
  vec2 uv_size;
};
CHECK_SIZE(SpriteData, 72)
DECLARE_ADDRESS(SpriteData, 8)

struct LightData {
  vec4 position;  // Relative to the camera; or, with w = 0, the direction towards the light.
  vec3 intensity;
  float inverse_range_squared;
  vec3 axis;  // A spot's falloff is the square of dot(axis, direction of travel) + cone_offset.
  float cone_offset;
  uint first_shadow;  // Of its `ShadowMapData`.
  uint shadow_count;
};
CHECK_SIZE(LightData, 56)
DECLARE_ADDRESS(LightData, 8)

DIORAMA_SHARED_END

#endif
