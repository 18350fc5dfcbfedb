// A scene as rays see it, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_RAY_DATA_H
#define DIORAMA_RENDER_RAY_DATA_H

#include "shading/lighting_data.h"
#include "shading/scene_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// The bits of an instance's mask.
const uint seen_by_rays = 1;
const uint casts_shadow = 2;

// What an instance of the top structure stands for.
struct InstanceData {
  uint object;
  uint features;
  uint maps;
  uint first_vertex;  // In words, like the next two.
  uint first_index;
  uint first_area;  // For an emitter: a float for each triangle, the share of its area so far.
  uint triangle_count;
  float chance;  // That a sample of the emitters takes it.
};
CHECK_SIZE(InstanceData, 32)
DECLARE_ADDRESS(InstanceData, 4)

// The push constants of every shader that traces begin with this.
struct RayInputs {
  uvec2 top_structure;
  ADDRESS(InstanceData) instances;
  ADDRESS(ObjectData) objects;
  ADDRESS(uint) vertices;
  ADDRESS(uint) triangles;
  ADDRESS(MaterialData) materials;
  // A float for each emitter, the sum of the chances so far; then a word for each, its instance.
  ADDRESS(uint) emitters;
  ADDRESS(uint) environment_table;
  ADDRESS(LightData) lights;  // All of them, in view or not.
  vec3 camera;                // In the top structure's space.
  uint emitter_count;
  uint light_count;
  float light_spread;  // The tangent of a punctual light's angular radius.
};
CHECK_SIZE(RayInputs, 96)

DIORAMA_SHARED_END

#endif
