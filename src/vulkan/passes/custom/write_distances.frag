#version 460

#include "vulkan/shaders/scene_depth.glsl"

layout(location = 0) out float result;

void main() { result = scene_distance(); }
