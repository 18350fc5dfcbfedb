#pragma once

#include <cstdlib>
#include <filesystem>

namespace diorama::editor {

/// `name` in the folder "diorama" of $XDG_STATE_HOME or ~/.local/state; empty if there is no home.
inline std::filesystem::path state_path(const char* name) {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state != 0) return std::filesystem::path(state) / "diorama" / name;
  const char* home = std::getenv("HOME");
  return home != nullptr ? std::filesystem::path(home) / ".local/state/diorama" / name : "";
}

}  // namespace diorama::editor
