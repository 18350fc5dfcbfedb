#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// The toolbar and the axis indicator, which float over the viewport's upper corners.
void draw_viewport_controls(Desk& desk, const Area& viewport);

}  // namespace diorama::editor
