#pragma once

#include "panels/commands.hpp"

namespace diorama::editor {

/// Errors and other news that wait over the viewport, without blocking it.
void draw_banners(Desk& desk, const Area& viewport);

/// Those that block: questions, the file dialog and the controls.
void draw_dialogs(Desk& desk, std::span<const Menu> menus);

}  // namespace diorama::editor
