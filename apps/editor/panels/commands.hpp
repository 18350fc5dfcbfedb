#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// Something that the user can ask for. Menus, shortcuts and the help all come from these.
struct Command {
  std::string label;  ///< Empty for a separator.
  Chord shortcut;
  std::function<void()> run;
  bool is_enabled = true;
  bool is_checked = false;
};

struct Menu {
  std::string title;
  std::vector<Command> commands;
};

/// As they are in this frame.
std::vector<Menu> make_menus(Desk& desk);
std::vector<Command> selection_commands(Desk& desk);

/// Such as "Ctrl+Shift+S".
std::string describe(Chord chord);

}  // namespace diorama::editor
