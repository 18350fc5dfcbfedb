// The grid of the view's cells, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_LIGHT_GRID_H
#define DIORAMA_RENDER_LIGHT_GRID_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

const uint light_slice_count = 32;

// Cells are square tiles of the picture, cut into slices that thicken with depth. The grid's
// buffer has a word for each cell and one more, which say where in it each cell's lights begin.
struct LightGridShape {
  vec4 depth_plane;  // A point's slice is slice_scale * log2(dot(depth_plane, vec4(point, 1))).
  float slice_scale;
  float tiles_per_pixel;
  uint columns;
};
CHECK_SIZE(LightGridShape, 28)

DIORAMA_SHARED_END

#ifndef __cplusplus
uint light_cell(LightGridShape grid, vec2 pixel, vec3 position) {
  const float slice = grid.slice_scale * log2(max(dot(grid.depth_plane, vec4(position, 1.0)), 1.0));
  const uvec2 tile = uvec2(pixel * grid.tiles_per_pixel);
  return (tile.y * grid.columns + tile.x) * light_slice_count +
         min(uint(slice), light_slice_count - 1);
}
#endif

#endif
