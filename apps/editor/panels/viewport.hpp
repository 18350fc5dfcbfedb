#pragma once

#include "panels/gizmo_tool.hpp"
#include "panels/measure_tool.hpp"

namespace diorama::editor {

/// The picture of the scene, and what the pointer does in it.
class Viewport {
 public:
  void draw(Desk& desk, const Area& area);

  /// The session's view with the editor's guides.
  static Shot shot(const Desk& desk);

 private:
  struct Marker {
    NodeId node;
    glm::vec2 pixel;
  };

  void show_picture(Desk& desk, const Area& area);
  void draw_markers(Desk& desk, const View& view, glm::vec2 corner);
  void take_pointer(Desk& desk, glm::vec2 pointer, bool is_hovered);
  void click(Desk& desk, glm::vec2 pointer);

  GizmoTool gizmo_;
  MeasureTool measure_;
  CanvasImageId picture_;
  uint64_t frame_count_ = 0;
  std::vector<NodeId> marked_nodes_;  // Lights and cameras, which have nothing else to click on.
  uint64_t marked_state_ = 0;
  std::vector<Marker> markers_;
  bool is_click_ = false;  // Whether the left button is down and has not yet moved.
};

}  // namespace diorama::editor
