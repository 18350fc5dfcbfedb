#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "diorama/shared_array.hpp"

namespace diorama {

/// Explains a file that could not be read, if it is one of the things that often take a real
/// file's place. The result completes "the file ...", as in "is empty".
std::optional<std::string_view> diagnose_wrong_file(std::span<const std::byte> file);

/// Throws `Error` with the name of the file's format, if that is a well-known one which nothing
/// here reads. Assimp would take some of them for another.
void refuse_known_formats(std::span<const std::byte> file);

/// Throws `Error` unless `file` starts as an image that can be decoded. `source` names it.
void check_image(const Bytes& file, const std::string& source);

}  // namespace diorama
