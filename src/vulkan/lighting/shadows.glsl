// Reads the shadow maps.
#ifndef DIORAMA_SHADOWS_GLSL
#define DIORAMA_SHADOWS_GLSL

#include "vulkan/lighting/environment.glsl"
#include "vulkan/lighting/shadow_table.glsl"

// Percentage-closer filtering (PCF) under a box three texels wide, from four gathers.
float filter_shadow(uint entry, float size, vec2 uv, float depth) {
  const vec2 corner = floor(uv * size - 0.5);
  const vec2 share = uv * size - 0.5 - corner;
  float lit = 0.0;
  // Never [[unroll]] a read of the table: glslc keeps NonUniform on the first copy alone.
  for (int i = 0; i < 4; ++i) {
    const vec2 side = vec2(i & 1, i >> 1);
    const vec4 stored =
        textureGather(shadow_table[nonuniformEXT(entry)], (corner + 2.0 * side) / size);
    const vec2 low = mix(1.0 - share, vec2(1.0), side);
    const vec2 high = mix(vec2(1.0), share, side);
    lit += dot(step(stored, vec4(depth)), vec4(low.x, high.xx, low.x) * vec4(high.yy, low.yy));
  }
  return lit / 9.0;
}

#include "shading/shadows.h"

// Which of the light's own maps holds `position`.
uint choose_shadow_map(ADDRESS(ShadowMapData) shadow_maps, LightData light, vec3 position) {
  if (light.position.w == 0.0)
    return choose_cascade(shadow_maps, light.first_shadow, light.shadow_count, position);
  return light.shadow_count > 1 ? choose_cube_face(light, position) : 0;
}

float unshadowed(ADDRESS(ShadowMapData) shadow_maps, LightData light, vec3 position, vec3 normal) {
  if (light.shadow_count == 0) return 1.0;
  const uint map = light.first_shadow + choose_shadow_map(shadow_maps, light, position);
  return unshadowed_in(shadow_maps.at[map], light, position, normal);
}

#endif
