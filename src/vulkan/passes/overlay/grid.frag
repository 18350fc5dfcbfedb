#version 460

// A level grid without end. Its cells grow tenfold as the pixels do, and fade from one size to the
// next.

#include "vulkan/passes/overlay/overlay.h"
#include "vulkan/shaders/math.glsl"
#include "vulkan/shaders/scene_depth.glsl"

PUSH_CONSTANTS { DrawGrid grid; };

layout(location = 0) out vec4 result;

// How much of a pixel the lines through whole coordinates cover, for each axis.
vec2 on_lines(vec2 point, vec2 per_pixel) {
  const vec2 pixels = abs(fract(point + 0.5) - 0.5) / per_pixel;
  // Lines that crowd together fade before they shimmer.
  return max(1.0 - pixels, 0.0) * (1.0 - smoothstep(0.04, 0.2, per_pixel));
}

void main() {
  const vec3 start = point_at(gl_FragCoord.xy, 0.0);
  const vec3 ray = ray_through(gl_FragCoord.xy);
  const float distance = (grid.origin.y - start.y) / ray.y;
  const vec2 point = (start + ray * distance).xz;
  const vec2 per_pixel = max(abs(dFdx(point)) + abs(dFdy(point)), 1e-30);
  result = vec4(0.0);
  if (!(distance > 0.0 && distance < endless)) return;
  // A floor at its height hides it.
  if (scene_distance() < distance * 1.001 + 0.6 * pixel_width(distance) / abs(ray.y)) return;

  const vec2 cells = point / grid.cell + grid.phase;
  const vec2 step = per_pixel / grid.cell;
  const vec2 lines =
      max(max(0.18 * grid.fine_opacity * on_lines(cells, step),
              mix(0.18, 0.3, grid.fine_opacity) * on_lines(cells / 10.0, step / 10.0)),
          0.3 * on_lines(cells / 100.0, step / 100.0));
  result = vec4(0.19, 0.21, 0.25, 1.0) * max(lines.x, lines.y);

  const vec2 axes = 0.6 * max(1.0 - abs(point - grid.origin.xz) / (1.2 * per_pixel), 0.0);
  result = mix(result, vec4(0.08, 0.2, 0.7, 1.0), axes.x);
  result = mix(result, vec4(0.65, 0.08, 0.08, 1.0), axes.y);
  result *= smoothstep(0.0, 0.15, abs(normalize(ray).y));
}
