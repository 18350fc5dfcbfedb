#version 460

// The depths of a pixel's farthest opaque sample, and of its nearest surface of any kind.

#include "vulkan/passes/splats/splats.h"
#include "vulkan/shaders/scene_depth.glsl"

layout(constant_id = 4) const bool has_layers = false;
layout(constant_id = 5) const bool all_join_light = false;

PUSH_CONSTANTS { FragmentLists lists; };

layout(location = 0) out vec2 limits;

void main() {
  limits = vec2(1.0, all_join_light ? 1.0 : 0.0);
  for (int i = 0; i < (is_multisampled ? 4 : 1); ++i)
    limits = vec2(min(limits.x, scene_depth(i)), max(limits.y, scene_depth(i)));
  if (!has_layers) return;
  uint index = lists.heads.at[this_pixel().y * view.resolution.x + this_pixel().x];
  for (; index != end_of_list; index = lists.pool.at[index].coverage_and_next & end_of_list)
    limits.y = max(limits.y, lists.pool.at[index].depth);
}
