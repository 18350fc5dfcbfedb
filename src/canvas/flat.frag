#version 460

// Interfaces are designed to blend in sRGB, so colours stay encoded if the window allows.

#include "canvas/canvas.h"

layout(constant_id = 0) const bool must_decode = false;
layout(set = table_set, binding = textures_binding) uniform sampler2D texture_table[];
PUSH_CONSTANTS { DrawFlat pass; };

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;

layout(location = 0) out vec4 result;

void main() {
  result = color * textureLod(texture_table[nonuniformEXT(pass.entry)], uv, 0.0);
  if (must_decode) {
    result.rgb = mix(pow((result.rgb + 0.055) / 1.055, vec3(2.4)), result.rgb / 12.92,
                     lessThan(result.rgb, vec3(0.04045)));
  }
  result.rgb *= result.a;
}
