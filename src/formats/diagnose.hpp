#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace diorama {

/// Explains a file that could not be read, if it is one of the things that often take a real
/// file's place. The result completes "the file ...", as in "is empty".
std::optional<std::string_view> diagnose_wrong_file(std::span<const std::byte> file);

}  // namespace diorama
