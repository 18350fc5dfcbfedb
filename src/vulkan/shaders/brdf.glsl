// The shared material model, specialised by constants.
#ifndef DIORAMA_BRDF_GLSL
#define DIORAMA_BRDF_GLSL

#include "vulkan/shaders/features.glsl"
// This needs the one above.
#include "shading/brdf.h"

#endif
