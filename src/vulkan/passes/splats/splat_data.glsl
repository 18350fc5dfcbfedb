#include "shading/splats.h"
#include "vulkan/passes/splats/splats.h"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { DrawSplats pass; };

layout(location = 0) in vec2 offset;
layout(location = 1) flat in vec4 color;
layout(location = 2) flat in uint node_id;
layout(location = 0) out vec4 geometry;
layout(location = 1) out uvec2 ids;

void write_data() {
  if (splat_alpha(offset, color.a) < max(pass.least_alpha, faintest_splat)) discard;
  geometry = vec4(-view_axes()[2], distance_at(gl_FragCoord.z));
  ids = uvec2(node_id, 0);
}
