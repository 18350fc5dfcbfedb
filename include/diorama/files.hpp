#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#pragma GCC visibility push(default)
namespace diorama {

/// Writes a file the way Diorama writes all of its own. It appears whole or not at all, so a full
/// disk or a kill leaves the earlier one. A symbolic link is followed, and a pipe or a device is
/// written to, not replaced. Throws `Error`.
void write_file(const std::filesystem::path& path, std::span<const std::byte> bytes);

/// The contents of a text file without a byte-order mark, and in UTF-8 if they were in UTF-16 or
/// UTF-32. Anything else comes back as it is.
std::string decode_text(std::string_view contents);

}  // namespace diorama
#pragma GCC visibility pop
