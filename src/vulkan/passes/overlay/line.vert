#version 460

// One corner of a quad around a line, with room for its round ends and its soft edge.

#include "vulkan/passes/overlay/overlay.h"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { ADDRESS(LineData) lines; };

layout(location = 0) flat out uint number;
layout(location = 1) flat out vec4 ends;  // In pixels.
layout(location = 2) out float distance_along_view;

// Shortens the line to where w is at least a little, and x and y are not far outside the picture.
bool clip(inout vec3 from, inout vec3 to) {
  const mat4 rows = transpose(view.clip_from_world);
  const vec4 wide = 1.5 * rows[3];
  for (int i = 0; i < 4; ++i) {
    const vec4 plane = wide + (i < 2 ? rows[i] : -rows[i - 2]);
    const float a = dot(plane, vec4(from, 1.0));
    const float b = dot(plane, vec4(to, 1.0));
    if (!(a > 0.0 || b > 0.0)) return false;
    if (a < 0.0) from = mix(from, to, a / (a - b));
    if (b < 0.0) to = mix(to, from, b / (b - a));
  }
  return true;
}

vec3 to_pixel(vec3 position) {
  const vec4 clip = view.clip_from_world * vec4(position, 1.0);
  const float w = max(clip.w, 1e-20);
  return vec3((clip.xy / w * 0.5 + 0.5) * view.resolution, w);
}

void main() {
  number = gl_VertexIndex / 6;
  LineData line = lines.at[number];
  gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  if (!clip(line.from, line.to)) return;
  const vec3 from = to_pixel(line.from);
  const vec3 to = to_pixel(line.to);
  ends = vec4(from.xy, to.xy);

  const vec2 corner = quad_corner(gl_VertexIndex) * 2.0 - 1.0;
  const vec2 along = from.xy == to.xy ? vec2(1.0, 0.0) : normalize(to.xy - from.xy);
  const vec3 end = corner.x < 0.0 ? from : to;
  const vec2 pixel = end.xy + mat2(along, -along.y, along.x) * corner * (0.5 * line.width + 1.0);
  gl_Position = vec4(pixel / view.resolution * 2.0 - 1.0, 0.5, 1.0) * end.z;
  distance_along_view = dot(view_axes()[2], corner.x < 0.0 ? line.from : line.to);
}
