#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The text of lists of paths, as people and their tools write them.

namespace diorama::cli {

/// The entries of a list in UTF-8 or UTF-16, without blank lines and comments. Nothing if it is
/// binary data.
std::optional<std::vector<std::string>> split_list(std::string_view contents);

/// The paths that an entry may mean, the most literal first. The last has no blanks around it, no
/// quotes, no `file://`, no `~` and no backslashes.
std::vector<std::string> readings_of(std::string_view entry);

}  // namespace diorama::cli
