#version 460

#include "vulkan/drawing/surfaces.h"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "vulkan/passes/surface_data/surface_data.glsl"

void main() { write_data(); }
