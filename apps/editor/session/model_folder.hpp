#pragma once

#include <filesystem>

namespace diorama::editor {

/// The next model beside `file` by name, or the one before; round at the ends. Empty if there is no
/// other. `file` need not exist.
std::filesystem::path neighbouring_model(const std::filesystem::path& file, bool is_next);

}  // namespace diorama::editor
