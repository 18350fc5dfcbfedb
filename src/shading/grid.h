// A level grid without end. Its cells grow tenfold as the pixels do, and fade from one size to the
// next.
#ifndef DIORAMA_SHADING_GRID_H
#define DIORAMA_SHADING_GRID_H

#include "shading/math.h"
#include "shading/output_data.h"

// How much of a pixel the lines through whole coordinates cover, for each axis.
FORMULA Vec2 on_lines(Vec2 point, Vec2 per_pixel) {
  const Vec2 pixels = abs(fract(point + 0.5) - 0.5) / per_pixel;
  // Lines that crowd together fade before they shimmer.
  return max(1.0 - pixels, 0.0) * (1.0 - smoothstep(0.04, 0.2, per_pixel));
}

// Whether a ray that meets the grid at `distance`, where a pixel is `width` wide, shows it. A floor
// at its height hides it.
FORMULA Bool shows_grid(Vec3 ray, Float distance, Float width, Float scene_distance) {
  return distance > 0.0 && distance < endless &&
         !(scene_distance < distance * 1.001 + 0.6 * width / abs(ray.y));
}

// Premultiplied. `point` is the x and z at which `ray` meets the grid.
FORMULA Vec4 grid_color(GridData grid, Vec3 ray, Vec2 point, Vec2 per_pixel) {
  const Vec2 cells = point / grid.cell + Vec2(grid.phase);
  const Vec2 pace = per_pixel / grid.cell;
  const Float fine = grid.fine_opacity;
  const Vec2 lines = max(max(0.18 * fine * on_lines(cells, pace),
                             mix(0.18, 0.3, fine) * on_lines(cells / 10.0, pace / 10.0)),
                         0.3 * on_lines(cells / 100.0, pace / 100.0));
  Vec4 color = Vec4(0.19, 0.21, 0.25, 1.0) * max(lines.x, lines.y);

  const Vec2 from_axes = abs(point - Vec2(grid.origin.x, grid.origin.z));
  const Vec2 axes = 0.6 * max(1.0 - from_axes / (1.2 * per_pixel), 0.0);
  color = mix(color, Vec4(0.08, 0.2, 0.7, 1.0), axes.x);
  color = mix(color, Vec4(0.65, 0.08, 0.08, 1.0), axes.y);
  return color * smoothstep(0.0, 0.15, abs(normalize(ray).y));
}

#endif
