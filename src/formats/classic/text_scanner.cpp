#include "formats/classic/text_scanner.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "formats/encoding.hpp"
#include "formats/text.hpp"

namespace diorama {
namespace {

/// Control characters count as blanks, as old programs pad and end files with them.
bool is_blank(char character) { return static_cast<unsigned char>(character) <= ' '; }

template <class Number>
std::optional<Number> parse_whole_word(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  return error == std::errc() && end == word.end() ? std::optional(value) : std::nullopt;
}

}  // namespace

std::optional<double> parse_number(std::string_view word) {
  if (const std::optional<double> number = parse_whole_word<double>(word)) return number;
  if (word.find(".#") <= 2) return NAN;
  const size_t comma = word.find(',');
  if (comma == std::string_view::npos || comma + 1 == word.size()) return std::nullopt;
  std::string with_point(word);
  with_point[comma] = '.';
  return parse_whole_word<double>(with_point);
}

bool TextScanner::next_line() {
  position_ = line_end_ = next_;
  if (next_ == end_) return false;
  while (line_end_ != end_ && *line_end_ != '\n' && *line_end_ != '\r') ++line_end_;
  const bool is_crlf = end_ - line_end_ >= 2 && line_end_[0] == '\r' && line_end_[1] == '\n';
  next_ = line_end_ == end_ ? end_ : line_end_ + (is_crlf ? 2 : 1);
  ++line_number_;
  return true;
}

std::string_view TextScanner::word() {
  while (true) {
    while (position_ != line_end_ && is_blank(*position_)) ++position_;
    const char* begin = position_;
    while (position_ != line_end_ && !is_blank(*position_)) ++position_;
    std::string_view found(begin, position_);
    if (!found.ends_with('\\') || !std::all_of(position_, line_end_, is_blank)) return found;
    found.remove_suffix(1);
    if (!next_line() || !found.empty()) return found;
  }
}

std::string_view TextScanner::any_word() {
  std::string_view found = word();
  while (found.empty() && next_line()) found = word();
  return found;
}

std::string_view TextScanner::rest() {
  std::string_view text(std::exchange(position_, line_end_), line_end_);
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

double TextScanner::number(std::string_view word) const {
  const std::optional<double> value = parse_number(word);
  if (!value) expected("a number", word);
  return *value;
}

int64_t TextScanner::integer(std::string_view word) const {
  const std::optional<int64_t> value = parse_whole_word<int64_t>(word);
  if (!value) expected("a whole number", word);
  return *value;
}

void TextScanner::warn_of_unknown(std::string_view keyword, Warnings& warnings) {
  if (std::exchange(has_warned_, true)) return;
  const std::string text = utf8_or_western(keyword);
  warnings.add("line {}: ignoring {} and any later line that is not understood{}", line_number_,
               quote(text),
               text.find("\u00A0") != std::string::npos ? "; it holds a no-break space" : "");
}

void TextScanner::expected(std::string_view what, std::string_view word) const {
  if (!word.empty()) refuse("expected {}, not {}", what, quote(utf8_or_western(word)));
  refuse("{} is missing{}", what, next_ == end_ ? "; the file may be truncated" : "");
}

}  // namespace diorama
