// Include it after declaring push constants, as for fragment.glsl.

#include "vulkan/drawing/fragment.glsl"

layout(constant_id = 5) const float least_alpha = 0.5;

layout(location = 0) out vec4 geometry;
layout(location = 1) out uvec2 ids;

vec3 any_normal() {
  if (!HAS(feature_unlit)) return find_normal(normal_map, MATERIAL.normal_scale);
  if (HAS(feature_points | feature_lines)) return -view_axes()[2];
  return face_normal();
}

// It may discard, so nothing that follows it may read a texture.
void write_data() {
  geometry = vec4(any_normal(), distance_at(gl_FragCoord.z));
  ids = uvec2(object_facts.y + 1, object_facts.x);
  if (HAS(feature_masked) && find_base_color().a < MATERIAL.alpha_cutoff) discard;
  if (HAS(feature_blended) && find_base_color().a < least_alpha) discard;
}
