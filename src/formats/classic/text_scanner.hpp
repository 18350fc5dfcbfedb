#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <glm/vec3.hpp>

#include "base/fail.hpp"
#include "base/warnings.hpp"

namespace diorama {

/// A number in C's notation or with a decimal comma, whatever the locale. Windows' spellings of
/// NaN and infinity, such as "-1.#IND", are NaN.
std::optional<double> parse_number(std::string_view word);

/// Reads lines of blank-separated words. Lines may end in LF, CRLF or CR. Errors name the line.
class TextScanner {
 public:
  explicit TextScanner(std::string_view text) : next_(text.begin()), end_(text.end()) {}

  /// Moves to the next line, which the first call also needs. Returns false at the end.
  bool next_line();

  /// The line's next word, or empty at its end. A backslash that ends a line joins the next.
  std::string_view word();
  /// The next word, on this line or a later one. Empty at the end of the text.
  std::string_view any_word();
  /// The rest of the line, without the blanks around it.
  std::string_view rest();

  /// These throw if `word` is anything else.
  double number(std::string_view word) const;
  int64_t integer(std::string_view word) const;
  glm::dvec3 vector() { return {number(word()), number(word()), number(word())}; }

  /// What follows the current line.
  std::string_view remaining() const { return {next_, end_}; }

  /// Warns of the first line that starts with a word which the reader does not know.
  void warn_of_unknown(std::string_view keyword, Warnings& warnings);

  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) const {
    fail("line {}: {}", line_number_, fmt::format(format, std::forward<Args>(args)...));
  }

 private:
  [[noreturn]] void expected(std::string_view what, std::string_view word) const;

  const char* position_ = nullptr;
  const char* line_end_ = nullptr;
  const char* next_;
  const char* end_;
  size_t line_number_ = 0;
  bool has_warned_ = false;
};

}  // namespace diorama
