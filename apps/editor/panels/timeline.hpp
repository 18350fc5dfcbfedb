#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

float timeline_height();

/// Plays clips and flipbooks, and has the controls for skins.
void draw_timeline(Desk& desk, const Area& area);

}  // namespace diorama::editor
