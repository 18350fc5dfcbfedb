#pragma once

#include <string>
#include <string_view>

namespace diorama {

/// `text` from its first character that is neither white space nor a UTF-8 byte-order mark.
std::string_view skip_leading_blanks(std::string_view text);

/// Quotes a file's own words for a message, cut to a sane length and with control characters
/// replaced, so that a model cannot flood or steer a terminal.
std::string quote(std::string_view text);

}  // namespace diorama
