#include "formats/uri.hpp"

#include <charconv>
#include <cstdint>
#include <memory>

#include <absl/strings/escaping.h>
#include <absl/strings/match.h>

#include "base/fail.hpp"

namespace diorama {
namespace {

// Abseil may be built with a string view of its own.
absl::string_view to_absl(std::string_view text) { return {text.data(), text.size()}; }

}  // namespace

std::string percent_decode(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    uint8_t byte = 0;
    const bool is_escape = text.size() >= 3 && text.front() == '%' &&
                           std::from_chars(&text[1], &text[1] + 2, byte, 16).ptr == &text[1] + 2;
    result += is_escape ? static_cast<char>(byte) : text.front();
    text.remove_prefix(is_escape ? 3 : 1);
  }
  return result;
}

std::string percent_encode(std::string_view text) {
  std::string encoded;
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    const bool is_safe = absl::ascii_isalnum(byte) || byte == '-' || byte == '_' || byte == '.';
    encoded += is_safe ? std::string(1, character) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

bool is_data_uri(std::string_view uri) { return absl::StartsWithIgnoreCase(to_absl(uri), "data:"); }

Bytes decode_data_uri(std::string_view uri) {
  const size_t comma = uri.find(',');
  if (comma == std::string_view::npos) fail("its data URI has no comma before the data");
  const std::string_view payload = uri.substr(comma + 1);

  const auto decoded = std::make_shared<std::string>();
  if (!absl::EndsWithIgnoreCase(to_absl(uri.substr(0, comma)), ";base64")) {
    *decoded = percent_decode(payload);
  } else if (!absl::Base64Unescape(to_absl(payload), decoded.get()) &&
             !absl::Base64Unescape(percent_decode(payload), decoded.get())) {
    fail("its data URI is not valid base64");
  }
  return {decoded, std::as_bytes(std::span(*decoded))};
}

}  // namespace diorama
