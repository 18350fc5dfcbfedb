#include "list_text.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>

#include "diorama/files.hpp"

namespace diorama::cli {
namespace {

std::string unquoted(const std::string& text) {
  const bool is_quoted =
      text.size() > 2 && text.front() == text.back() && (text[0] == '"' || text[0] == '\'');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

std::string from_file_uri(const std::string& text) {
  const std::string scheme = "file://";
  const std::string with_host = "file://localhost/";
  if (!absl::StartsWithIgnoreCase(text, scheme)) return text;
  const bool has_host = absl::StartsWithIgnoreCase(text, with_host);
  std::string path;
  for (size_t at = has_host ? with_host.size() - 1 : scheme.size(); at < text.size(); ++at) {
    unsigned char byte = 0;
    const char* const digits = text.data() + at + 1;
    const bool is_escape = text[at] == '%' && at + 2 < text.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 &&
                           byte != 0;
    path += is_escape ? static_cast<char>(byte) : text[at];
    if (is_escape) at += 2;
  }
  return path;
}

std::string with_slashes(std::string text) {
  std::ranges::replace(text, '\\', '/');
  return text;
}

std::string with_home(const std::string& text) {
  const char* const home = std::getenv("HOME");
  return home != nullptr && text.starts_with("~/") ? home + text.substr(1) : text;
}

std::string trimmed(std::string text) {
  absl::StripAsciiWhitespace(&text);
  return text;
}

}  // namespace

std::optional<std::vector<std::string>> split_list(std::string_view contents) {
  const std::string text = decode_text(contents);
  const auto is_binary = [](char byte) { return byte > 0 && byte < '\b'; };
  if (std::ranges::any_of(text, is_binary)) return std::nullopt;
  // Where NUL separates, as in the output of `find -print0`, a name may hold a line break.
  const bool has_nul = text.find('\0') != std::string::npos;
  std::vector<std::string> entries =
      absl::StrSplit(text, absl::ByAnyChar(has_nul ? std::string(1, '\0') : "\r\n"));
  std::erase_if(entries, [](const std::string& entry) {
    const std::string bare = trimmed(entry);
    return bare.empty() || bare.starts_with('#');
  });
  return entries;
}

std::vector<std::string> readings_of(std::string_view entry) {
  std::vector<std::string> readings{std::string(entry)};
  const auto add = [&](std::string reading) {
    if (reading != readings.back()) readings.push_back(std::move(reading));
  };
  add(trimmed(readings.back()));
  add(unquoted(readings.back()));
  add(from_file_uri(readings.back()));
  add(with_slashes(readings.back()));
  add(with_home(readings.back()));
  return readings;
}

}  // namespace diorama::cli
