#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// Sections, measurements, ways to see parts, and the scene's health.
class AnalysisPanel {
 public:
  void draw(Desk& desk);

 private:
  void draw_health(Desk& desk);
  void draw_missing_textures(Desk& desk, const Health& health);
  /// Returns the number of the place to go to, if the user asks for the next.
  std::optional<size_t> draw_fault_row(Desk& desk, size_t kind, std::string_view title,
                                       uint64_t count, size_t place_count);

  std::array<bool, marked_kind_count> is_hidden_{};
  std::array<size_t, marked_kind_count> visits_{};
};

/// Rows with the size, area and volume of the selection, or else of the scene.
void draw_measures(Desk& desk);

}  // namespace diorama::editor
