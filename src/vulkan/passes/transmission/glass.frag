#version 460

// Shades the nearest transmissive surface, with the backdrop refracted and blurred behind it.

#include "gpu/bindings.h"
#include "vulkan/drawing/surfaces.h"

PUSH_CONSTANTS {
  DrawSurfaces surfaces;
  vec4 background;  // A colour, and whether it stands in for the environment.
};

#include "vulkan/drawing/shade.glsl"

SAMPLED(first_free_sampled_slot) sampler2D backdrop;

layout(location = 0) out vec4 result;

vec4 read_backdrop(vec2 uv, float level) { return textureLod(backdrop, uv, level); }

#include "shading/glass.h"

void main() {
  const vec4 base_color = find_base_color();
  gl_SampleMask[0] = HAS(feature_masked) ? int(masked_samples(base_color.a)) : -1;
  const Shaded shaded = shade(base_color.rgb);
  const vec4 transmitted =
      find_transmitted(gl_FragCoord.xy, shaded.surface, shaded.response, background);
  const vec3 own = fogged(shaded, seen_through(shaded.surface, shaded.response));
  result = vec4(storable(own + transmitted.rgb), transmitted.a);
  if (debug_view != debug_off) result = vec4(shaded.light, 1.0);
}
