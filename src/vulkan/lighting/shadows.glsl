// Reads the shadow maps.
#ifndef DIORAMA_SHADOWS_GLSL
#define DIORAMA_SHADOWS_GLSL

#include "shading/scene_data.h"
#include "vulkan/lighting/environment.glsl"
#include "vulkan/lighting/shadow_table.glsl"
#include "vulkan/shaders/math.glsl"

// Which of the light's own maps holds `position`.
uint choose_shadow_map(ADDRESS(ShadowMapData) shadow_maps, LightData light, vec3 position) {
  uint map = 0;
  if (light.position.w == 0.0) {
    map = choose_cascade(shadow_maps, light.first_shadow, light.shadow_count, position);
  } else if (light.shadow_count > 1) {
    const vec3 ray = position - light.position.xyz;
    const float longest = max_of(abs(ray));
    map = abs(ray.x) == longest
              ? uint(ray.x < 0.0)
              : (abs(ray.y) == longest ? 2 + uint(ray.y < 0.0) : 4 + uint(ray.z < 0.0));
  }
  return map;
}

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

// The share of `light` that reaches `position`. `normal` is the geometry's, on either side.
float unshadowed(ADDRESS(ShadowMapData) shadow_maps, LightData light, vec3 position, vec3 normal) {
  if (light.shadow_count == 0) return 1.0;
  const uint map = light.first_shadow + choose_shadow_map(shadow_maps, light, position);
  const vec3 offset = light.position.xyz - light.position.w * position;
  const vec3 to_light = unit(offset);
  const float cosine = dot(normal, to_light);
  const float texel = dot(shadow_maps.at[map].texel_size, vec2(1.0, length(offset)));
  // The view may draw a coarser level of detail than the map, which would lie in its shadow.
  const float stray = dot(lighting.shadows.detail_error, vec2(1.0, length(position)));
  const float sine = sqrt(saturate(1.0 - square(cosine)));
  const vec3 lifted =
      position + to_light * (lighting.shadows.depth_bias * texel) +
      normal * (sign(cosine) * (lighting.shadows.slope_bias * sine * texel + stray));

  const vec4 clip = shadow_maps.at[map].clip_from_world * vec4(lifted, 1.0);
  if (!(max(abs(clip.x), abs(clip.y)) < clip.w)) return 1.0;
  return filter_shadow(shadow_maps.at[map].entry, shadow_maps.at[map].size,
                       clip.xy / clip.w * 0.5 + 0.5, max(clip.z / clip.w, 0.0));
}

#endif
