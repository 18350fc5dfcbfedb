// The lights that may reach a point in view.
#ifndef DIORAMA_LIGHT_RANGE_GLSL
#define DIORAMA_LIGHT_RANGE_GLSL

#include "vulkan/lighting/environment.glsl"
#include "vulkan/shaders/view.glsl"

// Those that reach everywhere, and then those that its cell lists.
struct LightRange {
  uint count;
  uint first_listed;
};

LightRange lights_at(ADDRESS(uint) grid, bool has_grid, vec2 pixel, vec3 position) {
  if (!has_grid) return LightRange(lighting.light_count, 0);
  const vec2 inside = min(floor(pixel), lighting.last_pixel);
  const uint cell = light_cell(lighting.grid, inside, position);
  return LightRange(lighting.light_count + grid.at[cell + 1] - grid.at[cell], grid.at[cell]);
}

// The index of the range's `number`th light.
uint light_in(ADDRESS(uint) grid, LightRange range, uint number) {
  if (range.first_listed == 0 || number < lighting.light_count) return number;
  return grid.at[range.first_listed + number - lighting.light_count];
}

#endif
