#version 460

#include "vulkan/shaders/scene_depth.glsl"

void main() { gl_FragDepth = scene_depth(0); }
