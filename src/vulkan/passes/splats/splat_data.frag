#version 460

#include "vulkan/passes/splats/splat_data.glsl"

void main() { write_data(); }
