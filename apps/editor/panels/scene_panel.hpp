#pragma once

#include "model/tree_rows.hpp"
#include "panels/desk.hpp"

namespace diorama::editor {

/// The tree of nodes.
class ScenePanel {
 public:
  void draw(Desk& desk, const Area& area);

 private:
  void draw_rows(Desk& desk);
  void draw_row(Desk& desk, const TreeRow& row, bool is_selected);
  void on_click(Desk& desk, NodeId node);

  TreeRows tree_;
  std::string search_;
  uint64_t generation_ = 0;
  NodeId known_primary_;            // Another one is scrolled to.
  std::function<void()> deferred_;  // Edits wait until the rows have been drawn.
};

}  // namespace diorama::editor
