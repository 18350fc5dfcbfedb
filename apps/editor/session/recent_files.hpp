#pragma once

#include <filesystem>
#include <vector>

namespace diorama::editor {

/// The last few that were opened or saved, newest first.
std::vector<std::filesystem::path> recent_files();

/// It is only a convenience, so a failure is ignored.
void remember_file(const std::filesystem::path& file);

}  // namespace diorama::editor
