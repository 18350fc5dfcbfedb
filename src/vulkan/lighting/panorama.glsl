// The environment as it was given.
#ifndef DIORAMA_PANORAMA_GLSL
#define DIORAMA_PANORAMA_GLSL

#include "shading/math.h"
#include "vulkan/lighting/environment.glsl"

SAMPLED(panorama_slot) sampler2D panorama;

vec3 panorama_light(vec2 place) {
  return textureLod(panorama, place, 0.0).rgb * lighting.panorama_intensity;
}

#endif
