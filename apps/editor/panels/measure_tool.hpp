#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// Turns clicks into measurements, and draws those. Pixels count from the viewport's corner.
class MeasureTool {
 public:
  /// Finds what a click at `pointer` would snap to. Call it in each frame.
  void aim(Desk& desk, std::optional<glm::vec2> pointer);
  static void click(Desk& desk, glm::vec2 pixel);
  void draw(const Desk& desk, const View& view, glm::vec2 corner) const;

 private:
  std::optional<Snap> aimed_;
  std::pair<glm::vec2, View> aimed_from_;
  std::weak_ptr<void> search_;  // It expires with the query, even if that is dropped.
};

}  // namespace diorama::editor
