#pragma once

#include "session/session.hpp"

namespace diorama::editor {

/// A shell's command that renders the session's file as the viewport shows it.
std::string render_command(const Session& session);

}  // namespace diorama::editor
