#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// Draws the gizmo of the selection or a section, and carries its drags out. Pixels count from the
/// viewport's corner.
class GizmoTool {
 public:
  /// Places it for this frame.
  void update(Desk& desk, const View& view);
  void draw(glm::vec2 corner, std::optional<glm::vec2> pointer) const;

  /// Returns whether a handle lies at `pixel`, and is now being dragged.
  bool grab(glm::vec2 pixel);
  void drag(Desk& desk, glm::vec2 pixel);
  void release() { drag_.reset(); }
  bool is_dragging() const { return drag_.has_value(); }

 private:
  struct Drag {
    Gizmo gizmo;  // As it was at the start.
    Handle handle;
    glm::vec2 start;
    std::vector<std::pair<NodeId, Affine>> worlds;
    Section section;
    bool has_moved = false;
  };

  void start_moving(Desk& desk);

  std::optional<Gizmo> gizmo_;
  std::optional<Drag> drag_;
  glm::dvec3 pivot_{0.0};
  std::pair<uint64_t, Selection> pivot_is_for_;  // The first is a state.
};

}  // namespace diorama::editor
