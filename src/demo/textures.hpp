#pragma once

#include <array>

#include "diorama/image.hpp"
#include "diorama/math.hpp"

namespace diorama::demo {

struct SurfaceMaps {
  Image color;
  Image normals;
  Image occlusion_roughness_metallic;
};

/// Varnished walnut with the grain along u, shaded within `covered` of the way to its edge.
SurfaceMaps paint_table_top(float covered);

/// Engraved enamel: an ivory calendar ring around a gilded star chart.
SurfaceMaps paint_dial();

/// Four colours, from the darkest or lowest to the lightest or highest.
using Palette = std::array<glm::vec4, 4>;

// These are maps of a sphere.
Image paint_rocky_world(const Palette& palette);
Image paint_living_world(const Palette& land);
Image paint_banded_world(const Palette& palette);
Image paint_sun();

/// Bands of varying opacity, from the inner edge at the top to the outer edge at the bottom.
Image paint_rings();

}  // namespace diorama::demo
