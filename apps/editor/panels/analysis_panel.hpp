#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// Sections, measurements, ways to see parts, and the scene's health.
class AnalysisPanel {
 public:
  void draw(Desk& desk);

 private:
  void draw_health(Desk& desk);
  void draw_faults(Desk& desk, size_t kind, const Health::Faults& faults);

  std::array<bool, fault_names.size()> is_hidden_{};
  std::array<size_t, fault_names.size()> visits_{};
};

/// Rows with the size, area and volume of the selection, or else of the scene.
void draw_measures(Desk& desk);

}  // namespace diorama::editor
