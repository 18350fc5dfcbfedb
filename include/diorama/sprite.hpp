#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

#include "diorama/hierarchy.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// A sequence of pictures: the cells of each page in turn, row by row from the top left.
struct Flipbook {
  std::string name;
  /// Only their base colours and base colour maps count. Sprites are unlit and blended.
  std::vector<MaterialId> pages;
  glm::uvec2 grid{1, 1};     ///< The columns and rows of each page.
  uint32_t frame_count = 0;  ///< 0 is all cells.
  float frame_rate = 24.0F;  ///< In frames a second.
  bool loops = false;        ///< Otherwise its sprites expire after the last frame.

  /// The frames that it plays: `frame_count`, as far as it has cells.
  double length() const {
    const double cells = static_cast<double>(grid.x) * grid.y * static_cast<double>(pages.size());
    return frame_count > 0 ? std::min<double>(frame_count, cells) : cells;
  }

  friend bool operator==(const Flipbook&, const Flipbook&) = default;
};
using FlipbookId = Id<Flipbook>;

/// A quad that faces the camera and plays a flipbook. It depends on nothing but `Scene::time`, so
/// that can be scrubbed either way. Times are in seconds.
struct Sprite {
  FlipbookId flipbook;
  NodeId node;               ///< If not null, the sprite moves, hides and goes with it.
  glm::dvec3 position{0.0};  ///< Of its centre, in the node's space or else the world's.
  glm::vec2 size{1.0F};      ///< Its width and height, in metres.
  glm::vec4 color{1.0F};     ///< Linear; it multiplies the pictures, and may exceed 1.
  double start = 0.0;        ///< The `Scene::time` at which it appears.
  double lifetime = std::numeric_limits<double>::infinity();  ///< Not negative.
  float fade_in = 0.0F;   ///< How long its alpha rises after `start`; not negative.
  float fade_out = 0.0F;  ///< How long it falls before the end.

  friend bool operator==(const Sprite&, const Sprite&) = default;
};
using SpriteId = Id<Sprite>;

}  // namespace diorama
#pragma GCC visibility pop
