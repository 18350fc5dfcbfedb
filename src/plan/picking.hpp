#pragma once

#include "plan/back_end.hpp"

namespace diorama::render {

/// From the arrays of `SurfaceSamples`.
PixelData to_pixel_data(glm::uvec2 size, std::span<const glm::vec4> geometry,
                        std::span<const glm::uvec2> ids);

/// A shot of the few pixels around one of `shot`'s, which has a view.
Shot shot_around(const Shot& shot, glm::vec2 pixel);

/// The surface that lies nearest to the middle of such a shot's picture.
std::optional<Hit> nearest_hit(const Scene& scene, const Shot& shot, const SurfaceSamples& found);

}  // namespace diorama::render
