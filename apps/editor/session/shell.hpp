#pragma once

#include <filesystem>
#include <string>

namespace diorama::editor {

/// The absolute path, quoted for a shell.
inline std::string shell_word(const std::filesystem::path& path) {
  std::string word = "'";
  for (const char letter : std::filesystem::absolute(path).lexically_normal().string())
    word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

}  // namespace diorama::editor
