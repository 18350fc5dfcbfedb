#version 460

#include "vulkan/drawing/silhouettes.glsl"
#include "vulkan/passes/splats/splat_data.glsl"

layout(constant_id = 0) const bool are_linear = false;
layout(constant_id = 1) const bool marks_silhouettes = false;

layout(location = 2) out vec4 color_and_roughness;
layout(location = 3) out vec4 motion_and_metalness;

void main() {
  write_data();
  const vec3 own = saturate(color.rgb);
  color_and_roughness = vec4(are_linear ? own : decode_srgb(own), 0.0);
  motion_and_metalness = vec4(0.0);
  if (marks_silhouettes) mark_silhouette(pass.silhouettes, node_id);
}
