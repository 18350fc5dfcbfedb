// Reads the fog that lies between the camera and a point.
#ifndef DIORAMA_FOG_GLSL
#define DIORAMA_FOG_GLSL

#include "shading/fog.h"
#include "vulkan/lighting/environment.glsl"
#include "vulkan/shaders/view.glsl"

SAMPLED(fog_slot) sampler3D fog_sums;

// The light that the fog adds, and in alpha the share that it lets through.
vec4 fog_at(vec2 pixel, float distance) {
  const float layer = (layer_of_sums(lighting.fog, distance) + 0.5) / (fog_slice_count + 1);
  return fog_of_sum(textureLod(fog_sums, vec3(pixel / view.resolution, layer), 0.0));
}

#endif
