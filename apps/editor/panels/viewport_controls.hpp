#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// Each floats over a corner of the viewport.
void draw_toolbar(Desk& desk, const Area& viewport);
void draw_axis_indicator(Desk& desk, const Area& viewport);

}  // namespace diorama::editor
