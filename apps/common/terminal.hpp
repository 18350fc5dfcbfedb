#pragma once

#include <string>
#include <string_view>

// Names come from files that nobody has checked. These keep them from driving a terminal, forging
// a line, or turning the text around them backwards.

namespace diorama::cli {

/// `text` on one line, with control and direction characters spelled out, as in \x1b or \u202e, and
/// likewise bytes that are not UTF-8.
std::string printable(std::string_view text);

/// The same JSON, with those characters as JSON's escapes. Its own line breaks stay.
std::string printable_json(std::string_view json);

/// Prints "error: " and the message to standard error.
void print_error(std::string_view message);

}  // namespace diorama::cli
