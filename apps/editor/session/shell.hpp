#pragma once

#include <filesystem>
#include <string>

namespace diorama::editor {

inline std::string shell_quoted(std::string_view text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

/// The absolute path, quoted for a shell.
inline std::string shell_word(const std::filesystem::path& path) {
  return shell_quoted(std::filesystem::absolute(path).lexically_normal().string());
}

}  // namespace diorama::editor
