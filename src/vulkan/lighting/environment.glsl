#ifndef DIORAMA_ENVIRONMENT_GLSL
#define DIORAMA_ENVIRONMENT_GLSL

#include "gpu/bindings.h"
#include "vulkan/lighting/slots.h"

UNIFORMS(lighting_slot) LightingBlock { LightingData lighting; };

vec3 environment_from_world(vec3 direction) {
  const vec2 turn = lighting.environment_turn;
  return vec3(turn.x * direction.x - turn.y * direction.z, direction.y,
              turn.y * direction.x + turn.x * direction.z);
}

#endif
