#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "diorama/shared_array.hpp"

namespace diorama {

bool is_utf8(std::string_view text);

/// `text` as UTF-8, or nothing if it is not valid in `encoding`, which is a name of iconv's.
std::optional<std::string> decode_as(std::string_view text, const char* encoding);

/// `text` if it is UTF-8, and otherwise what it says in Windows-1252.
std::string utf8_or_western(std::string_view text);

/// A text file without its byte-order mark, and turned to UTF-8 if it is in UTF-16 or UTF-32. Any
/// other file comes back as it is.
Bytes narrow_text(const Bytes& file);

/// Equal for names that differ only in letter case or in how their accents are composed.
std::string fold_name(std::string_view name);

}  // namespace diorama
