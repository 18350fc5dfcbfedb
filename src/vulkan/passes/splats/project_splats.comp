#version 460

// Finds the ellipse and the colour of one splat.

#include "gpu/bindings.h"
#include "vulkan/passes/splats/splats.h"
#include "vulkan/shaders/vertex_format.glsl"

layout(local_size_x = list_group_size) in;

PUSH_CONSTANTS {
  ADDRESS(uint) words;
  ADDRESS(ProjectedSplat) projected;
  CloudData cloud;
};

// `before` is how many words of each splat the earlier arrays hold.
vec3 load_three(uint before) { return load_vec3(words, before * cloud.count + 3 * LIST_INDEX); }
vec4 load_four(uint before) {
  const uint first = before * cloud.count + 4 * LIST_INDEX;
  return vec4(load_vec2(words, first), load_vec2(words, first + 2));
}
vec3 harmonic(uint number) { return load_three(14 + 3 * number); }

#include "shading/splat_projection.h"

void main() {
  if (LIST_INDEX >= cloud.count) return;
  const vec3 position = load_three(0);
  const vec4 mean = load_four(10);
  const Ellipse ellipse = project_splat(position, load_three(3), load_four(6), mean.a);
  const vec2 beyond = abs(ellipse.place.xy - cloud.half_resolution) - cloud.half_resolution;
  const bool is_seen =
      ellipse.place.w > 0.0 && max(beyond.x, beyond.y) < splat_cutoff * ellipse.shape.z;
  projected.at[LIST_INDEX].place = is_seen ? ellipse.place : vec4(0.0);
  if (!is_seen) return;
  projected.at[LIST_INDEX].shape = ellipse.shape;
  projected.at[LIST_INDEX].color = shade_splat(position, mean.rgb);
  projected.at[LIST_INDEX].node_id = cloud.node_id;
}
