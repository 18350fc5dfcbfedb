#pragma once

#include "panels/desk.hpp"

namespace diorama::editor {

/// The section tool starts with a section, and both it and measuring bring their panel forward.
void take_tool(Desk& desk, Tool tool);

/// Through the middle of the selection or else the scene, across `axis`.
void add_section(Desk& desk, const glm::dvec3& axis);
void remove_section(Desk& desk, size_t index);

void start_measuring(Desk& desk, Measurement::Kind kind);

/// Whether what is not isolated shows faintly. Turning that on isolates the selection.
void set_ghosts(Desk& desk, bool has_ghosts);

/// Stops placing flipbooks, drops an incomplete measurement, puts an analysis tool down, or selects
/// nothing: the first of these that there is to do.
void step_back(Desk& desk);

}  // namespace diorama::editor
