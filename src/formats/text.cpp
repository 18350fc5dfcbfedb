#include "formats/text.hpp"

#include <algorithm>

#include <absl/strings/ascii.h>

namespace diorama {

std::string_view skip_leading_blanks(std::string_view text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  while (!text.empty() && absl::ascii_isspace(text.front())) text.remove_prefix(1);
  return text;
}

std::string quote(std::string_view text) {
  constexpr size_t longest = 250;
  const auto continues_character = [](char byte) { return (byte & 0xC0) == 0x80; };
  size_t length = std::min(text.size(), longest);
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;

  std::string result = "'";
  for (const char byte : text.substr(0, length)) result += absl::ascii_iscntrl(byte) ? '?' : byte;
  return result + (length < text.size() ? "...'" : "'");
}

}  // namespace diorama
