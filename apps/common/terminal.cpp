#include "terminal.hpp"

#include <algorithm>
#include <cstdio>

#include <fmt/core.h>
#include <utf8proc.h>

namespace diorama::cli {
namespace {

/// Unicode's controls, its line and paragraph separators, and all that have Bidi_Control.
bool is_steering(int32_t code) {
  constexpr std::pair<int32_t, int32_t> ranges[] = {{0, 0x1F},        {0x7F, 0x9F},
                                                    {0x61C, 0x61C},   {0x200E, 0x200F},
                                                    {0x2028, 0x202E}, {0x2066, 0x2069}};
  return std::ranges::any_of(
      ranges, [&](const auto& range) { return code >= range.first && code <= range.second; });
}

std::string escaped(std::string_view text, bool is_json) {
  std::string result;
  while (!text.empty()) {
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
    utf8proc_int32_t code = 0;
    const utf8proc_ssize_t length = utf8proc_iterate(bytes, std::ssize(text), &code);
    if (length > 0 && (!is_steering(code) || (is_json && code == '\n'))) {
      result += text.substr(0, length);
    } else if (length > 1 || is_json) {
      result += fmt::format("\\u{:04x}", code);
    } else {
      result += fmt::format("\\x{:02x}", bytes[0]);
    }
    text.remove_prefix(std::max<utf8proc_ssize_t>(length, 1));
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) { return escaped(text, false); }

std::string printable_json(std::string_view json) { return escaped(json, true); }

void print_error(std::string_view message) {
  std::fprintf(stderr, "error: %s\n", printable(message).c_str());
}

}  // namespace diorama::cli
