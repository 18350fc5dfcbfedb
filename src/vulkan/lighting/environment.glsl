#ifndef DIORAMA_ENVIRONMENT_GLSL
#define DIORAMA_ENVIRONMENT_GLSL

#include "gpu/bindings.h"
#include "vulkan/lighting/slots.h"

UNIFORMS(lighting_slot) LightingBlock { LightingData lighting; };

#include "shading/environment.h"

#endif
