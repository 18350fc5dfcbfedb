#version 460

#include "gpu/bindings.h"
#include "vulkan/drawing/surfaces.h"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "vulkan/drawing/shade.glsl"

layout(location = 0) out vec4 result;

void main() {
  if (PASS_HAS(pass_edges)) {
    result = vec4(surfaces.edge_color, 1.0);
    return;
  }
  result = vec4(fogged(shade(find_base_color().rgb), vec3(0.0)), 1.0);
}
