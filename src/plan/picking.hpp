#pragma once

#include "plan/back_end.hpp"

namespace diorama::render {

/// A shot of the few pixels around one of `shot`'s, which has a view.
Shot shot_around(const Shot& shot, glm::vec2 pixel);

/// The surface that lies nearest to the middle of such a shot's picture.
std::optional<Hit> nearest_hit(const Scene& scene, const Shot& shot, const PixelData& found);

}  // namespace diorama::render
