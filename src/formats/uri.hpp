#pragma once

#include <string>
#include <string_view>

#include "diorama/shared_array.hpp"

namespace diorama {

/// Replaces each `%` and two hex digits with that byte. Any other `%` stands for itself.
std::string percent_decode(std::string_view text);

/// Escapes every byte that is not always safe in a URI.
std::string percent_encode(std::string_view text);

bool is_data_uri(std::string_view uri);

/// The payload of an RFC 2397 data URI, whatever its media type. Throws `Error` if it is damaged.
Bytes decode_data_uri(std::string_view uri);

}  // namespace diorama
