#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// Every option of the renderer's table, and what the last frame took.
class RendererPanel {
 public:
  void draw(Desk& desk);

 private:
  void draw_extras(Desk& desk, std::string_view group);
  void draw_tone_curve(Desk& desk);

  std::map<ToneMapping, std::vector<float>> curves_;
};

}  // namespace diorama::editor
