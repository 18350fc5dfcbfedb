#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// What the editor draws into the picture: the grid, the selection, a section's plane and faults.
Overlay make_guides(const Desk& desk);

/// By the value of a `FaultKind`, or `missing_texture_kind`.
ImVec4 fault_color(size_t kind);

}  // namespace diorama::editor
