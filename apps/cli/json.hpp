#pragma once

#include <string>

#include <absl/strings/escaping.h>
#include <nlohmann/json.hpp>

#include "terminal.hpp"

namespace diorama::cli {

using Json = nlohmann::ordered_json;

/// Indented, with a final line break. Names that are not UTF-8 get replacement characters.
inline std::string to_text(const Json& json) {
  return printable_json(json.dump(2, ' ', false, Json::error_handler_t::replace)) + "\n";
}

inline std::string to_line(const Json& json) {
  return printable_json(json.dump(-1, ' ', false, Json::error_handler_t::replace)) + "\n";
}

/// JSON holds only UTF-8, and a path may hold any bytes. These carry them through it unchanged.
inline std::string pack_bytes(const std::string& bytes) { return absl::CEscape(bytes); }

inline std::string unpack_bytes(const std::string& packed) {
  std::string bytes;
  return absl::CUnescape(packed, &bytes) ? bytes : "";
}

}  // namespace diorama::cli
