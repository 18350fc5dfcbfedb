#pragma once

#include "native/raster/bins.hpp"

namespace diorama::render::native {

// The rare elements, which are set up one at a time: triangles that need clipping, lines and
// points.

/// How far from the picture's middle vertices may lie without being clipped, in half pictures.
/// Within this guard band, no edge is long enough to overflow the rasteriser's integers.
inline glm::vec2 guard_band(glm::ivec2 size) { return 16500.0F / glm::vec2(size); }

/// The `x` of a vertex that lies before the near plane or beyond the guard band, or is not finite.
inline constexpr int32_t needs_clipping = INT32_MIN;

struct ClipVertex {
  glm::vec4 clip{0.0F};
  ScreenVertex snapped;  ///< As its unclipped neighbours have it, so that no crack opens.
};

void add_clipped_triangle(const std::array<ClipVertex, 3>& corners, uint32_t id, Winding winding,
                          Bins& bins);

/// One pixel wide.
void add_line(const glm::vec4& from, const glm::vec4& to, uint32_t id, Bins& bins);

/// The edges of a triangle that runs the right way, a little nearer than its face.
void add_edges(const std::array<ClipVertex, 3>& corners, uint32_t id, Winding winding, Bins& bins);

/// A square that is `size` pixels wide.
void add_point(const glm::vec4& clip, float size, uint32_t id, Bins& bins);

}  // namespace diorama::render::native
