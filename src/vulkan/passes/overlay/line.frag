#version 460

#include "shading/math.h"
#include "vulkan/passes/overlay/overlay.h"
#include "vulkan/shaders/scene_depth.glsl"

PUSH_CONSTANTS { ADDRESS(LineData) lines; };

layout(location = 0) flat in uint number;
layout(location = 1) flat in vec4 ends;
layout(location = 2) in float distance_along_view;

layout(location = 0) out vec4 result;

bool is_hidden(float width) {
  // A line that lies on a surface counts as before it.
  const float slack = (2.0 + 2.0 * width) * pixel_width(distance_along_view);
  return scene_distance() < distance_along_view - slack;
}

void main() {
  const LineData line = lines.at[number];
  const vec2 along = ends.zw - ends.xy;
  const vec2 offset = gl_FragCoord.xy - ends.xy;
  const float share = saturate(dot(offset, along) / max(dot(along, along), 1e-9));
  result = line.color * saturate(0.5 * line.width + 0.5 - distance(offset, along * share));
  if (is_hidden(line.width)) result *= line.hidden_opacity;
}
