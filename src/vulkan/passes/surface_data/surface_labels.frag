#version 460

#include "vulkan/drawing/silhouettes.glsl"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 6) const bool marks_silhouettes = false;
PUSH_CONSTANTS { DrawLabels pass; };
#define surfaces pass.surfaces

#include "vulkan/passes/surface_data/surface_data.glsl"

layout(location = 2) out vec4 color_and_roughness;
layout(location = 3) out vec4 motion_and_metalness;

void main() {
  const vec2 finish = find_roughness_and_metalness();
  color_and_roughness = vec4(saturate(find_base_color().rgb), finish.x);
  motion_and_metalness = vec4(way_back, finish.y);
  write_data();
  if (marks_silhouettes) mark_silhouette(pass.silhouettes, ids.x);
}
