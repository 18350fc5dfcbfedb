#version 460

#include "gpu/bindings.h"

PUSH_CONSTANTS { ADDRESS(float) greys; };

layout(location = 0) out vec4 result;

void main() { result = vec4(vec3(greys.at[uint(gl_FragCoord.x)]), 1.0); }
