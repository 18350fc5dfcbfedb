#pragma once

#include <cstddef>
#include <filesystem>
#include <span>

#include "diorama/shared_array.hpp"

namespace diorama {

/// Reads a whole regular file, aligned for any scalar. Folders, pipes and devices are refused,
/// since reading one may never end. Errors name the file and the cause.
Bytes read_file(const std::filesystem::path& path);

/// Writes beside `path` and renames into place, so that readers and failures see either the old
/// file or the new one. A link is followed, and a pipe or device is written directly.
void write_file(const std::filesystem::path& path, std::span<const std::byte> bytes);

}  // namespace diorama
