// The constants that specialise a shader for the features and the maps of material_data.h.
#ifndef DIORAMA_FEATURES_GLSL
#define DIORAMA_FEATURES_GLSL

#include "shading/material_data.h"

layout(constant_id = 0) const uint features = 0;
layout(constant_id = 1) const uint maps = 0;

#ifdef MATERIALS_VARY
// A ray may meet any material. The constants are then the unions over the scene.
struct CurrentMaterial {
  uint features;
  uint maps;
  uint index;
  uint object;
} current_material;
#define HAS(any_of_features) ((features & (any_of_features) & current_material.features) != 0)
#define HAS_MAP(map) ((maps & 1u << (map) & current_material.maps) != 0)
#else
#define HAS(any_of_features) ((features & (any_of_features)) != 0)
#define HAS_MAP(map) ((maps & 1u << (map)) != 0)
#endif

#endif
