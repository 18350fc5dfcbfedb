#pragma once

#include <string>

#include <nlohmann/json.hpp>

namespace diorama::cli {

using Json = nlohmann::ordered_json;

/// Indented, with a final line break. Names that are not UTF-8 get replacement characters.
inline std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

inline std::string to_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace diorama::cli
