#pragma once

#include "panels/commands.hpp"

namespace diorama::editor {

void draw_commands(Desk& desk, std::span<const Command> commands);

/// Returns its height.
float draw_menu_bar(Desk& desk, std::span<const Menu> menus);

void draw_status_bar(Desk& desk, const Area& area);

}  // namespace diorama::editor
