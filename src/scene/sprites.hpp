#pragma once

#include <vector>

#include "diorama/scene.hpp"

namespace diorama {

/// A sprite as it is at the scene's time.
struct ShownSprite {
  glm::dvec3 position;
  glm::vec2 size;
  glm::vec4 color;
  FlipbookId flipbook;
  MaterialId page;
  glm::vec2 first_uv;  ///< The top left corner of its cell.
  glm::vec2 uv_size;

  /// Holds it however it is turned.
  Box bounds() const {
    const double radius = glm::length(size) / 2;
    return {position - radius, position + radius};
  }
};

/// Those that are alive, shown and not wholly faded.
std::vector<ShownSprite> shown_sprites(const Scene& scene);

}  // namespace diorama
