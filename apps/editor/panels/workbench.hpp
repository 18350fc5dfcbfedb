#pragma once

#include "panels/analysis_panel.hpp"
#include "panels/inspector.hpp"
#include "panels/renderer_panel.hpp"
#include "panels/scene_panel.hpp"
#include "panels/viewport.hpp"

namespace diorama::editor {

/// Lays the panels out, and hands shortcuts to their commands.
class Workbench {
 public:
  void draw(Desk& desk, const FrameInput& input);

 private:
  void draw_side_panels(Desk& desk, Area& rest);

  Viewport viewport_;
  ScenePanel scene_;
  Inspector inspector_;
  AnalysisPanel analysis_;
  RendererPanel renderer_;
  glm::vec2 side_widths_{15.5F, 20.0F};  // In ems.
  uint64_t generation_ = 0;
};

}  // namespace diorama::editor
