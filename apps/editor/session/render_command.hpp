#pragma once

#include "session/session.hpp"

namespace diorama::editor {

/// A shell's command that renders the session's file as the viewport shows it.
std::string render_command(const Session& session);

/// Whether that command shows the same nodes. It can isolate only those with a name of their own.
bool can_name_isolation(const Session& session);

}  // namespace diorama::editor
