#pragma once

#include <vector>

#include "diorama/scene.hpp"

namespace diorama {

/// A stroke with round ends between two points of the world, or a dot if they are equal.
struct Line {
  glm::dvec3 from{0.0};
  glm::dvec3 to{0.0};
  glm::vec4 color{1.0F};        ///< In sRGB, with straight alpha.
  float width = 1.5F;           ///< In pixels.
  float hidden_opacity = 0.0F;  ///< How much of it shows behind opaque surfaces.
};

/// Guides that are drawn over a picture, in order. No light, blur or tone curve affects them.
struct Overlay {
  std::vector<Line> lines;
};

/// Adds the bones and joints of the shown skins, as they are posed or as they were bound.
void add_skeletons(Overlay& overlay, const Scene& scene, bool in_bind_pose = false);

}  // namespace diorama
