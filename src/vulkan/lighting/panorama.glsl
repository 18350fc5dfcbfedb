// The environment as it was given.
#ifndef DIORAMA_PANORAMA_GLSL
#define DIORAMA_PANORAMA_GLSL

#include "shading/math.h"
#include "vulkan/lighting/environment.glsl"

SAMPLED(panorama_slot) sampler2D panorama;

vec3 panorama_direction(vec2 place) {
  const float longitude = (place.x - 0.5) * 2.0 * pi;
  const vec2 level = sin(pi * place.y) * vec2(cos(longitude), sin(longitude));
  const vec2 turn = lighting.environment_turn;
  return vec3(dot(turn, level), cos(pi * place.y), turn.x * level.y - turn.y * level.x);
}

vec3 panorama_light(vec2 place) {
  return textureLod(panorama, place, 0.0).rgb * lighting.panorama_intensity;
}

#endif
