#version 460

layout(location = 0) out vec4 light;

void main() { light = vec4(0.0, 0.7, 0.0, 1.0); }
