// Gives lighting.h its table.
#ifndef DIORAMA_LIGHTING_GLSL
#define DIORAMA_LIGHTING_GLSL

#include "vulkan/lighting/environment.glsl"
#include "vulkan/shaders/brdf.glsl"

SAMPLED(albedo_table_slot) sampler2D albedo_table;

vec3 read_albedo_table(vec2 place) {
  return textureLod(albedo_table, (place + 0.5) / albedo_table_size, 0.0).rgb;
}

#include "shading/lighting.h"

#endif
