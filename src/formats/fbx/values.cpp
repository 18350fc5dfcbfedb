#include "formats/fbx/values.hpp"

#include <charconv>
#include <limits>

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/str_split.h>

#include "base/bytes.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/text.hpp"
#include "image/containers/decompress.hpp"

namespace diorama::fbx {
namespace {

/// Like a cast, but defined for every value.
template <class To, class From>
To convert_number(From value) {
  if constexpr (std::is_floating_point_v<From> && std::is_integral_v<To>) {
    return std::abs(value) < static_cast<From>(std::numeric_limits<To>::max())
               ? static_cast<To>(value)
               : 0;
  } else {
    return static_cast<To>(value);
  }
}

template <class T>
Value number_value(T number) {
  return {Value::Kind::number, static_cast<double>(number), convert_number<int64_t>(number)};
}

bool ends_word(char c) { return c == ',' || c == ';' || static_cast<uint8_t>(c) <= ' '; }

std::optional<Value> parse_word(std::string_view word) {
  const auto is_whole = [&](std::from_chars_result result) {
    return result.ec == std::errc() && result.ptr == word.end();
  };
  if (int64_t integer = 0; is_whole(std::from_chars(word.begin(), word.end(), integer)))
    return number_value(integer);
  if (double real = 0; is_whole(std::from_chars(word.begin(), word.end(), real)))
    return number_value(real);
  if (word.size() == 1 && absl::ascii_isalpha(word[0])) return number_value(word[0]);
  const std::optional<double> unusual = parse_number(word);
  return unusual ? std::optional(number_value(*unusual)) : std::nullopt;
}

template <class T, class Stored>
BulkVector<T> unpack_as(std::string_view array, Encoding encoding, Budget& budget) {
  const uint64_t count = load<uint32_t>(array, encoding, 1);
  const bool is_compressed = load<uint32_t>(array, encoding, 5) != 0;
  budget.allocate(count * (sizeof(T) + (is_compressed ? sizeof(Stored) : 0)));
  std::string_view stored = array.substr(13);
  Bytes inflated;
  if (is_compressed && count > 0) {
    inflated = decompress_zlib(std::as_bytes(std::span(stored)), count * sizeof(Stored));
    stored = as_text(inflated);
  }
  if (stored.size() < count * sizeof(Stored))
    fail("{} bytes cannot hold {} numbers", stored.size(), count);
  BulkVector<T> numbers(count);
  for (size_t i = 0; i < count; ++i)
    numbers[i] = convert_number<T>(load<Stored>(stored, encoding, i * sizeof(Stored)));
  return numbers;
}

template <class T>
BulkVector<T> unpack_array(std::string_view array, Encoding encoding, Budget& budget) {
  switch (array[0]) {
    case 'd': return unpack_as<T, double>(array, encoding, budget);
    case 'f': return unpack_as<T, float>(array, encoding, budget);
    case 'l': return unpack_as<T, int64_t>(array, encoding, budget);
    case 'i': return unpack_as<T, int32_t>(array, encoding, budget);
    default: return unpack_as<T, uint8_t>(array, encoding, budget);
  }
}

}  // namespace

std::string_view ValueReader::take(size_t count) {
  if (count > rest_.size()) fail("the values of its record {} end too soon", quote(record_.name));
  const std::string_view taken = rest_.substr(0, count);
  rest_.remove_prefix(count);
  return taken;
}

template <class T>
T ValueReader::take_number() {
  return load<T>(take(sizeof(T)), record_.encoding);
}

Value ValueReader::next_in_text() {
  while (!rest_.empty() && ends_word(rest_[0]))
    take(rest_[0] == ';' ? std::min(rest_.find_first_of("\r\n"), rest_.size()) : 1);
  if (rest_.empty()) return {};
  if (rest_[0] == '"') {
    take(1);
    const std::string_view text = take(rest_.find('"'));
    take(1);
    return {.kind = Value::Kind::text, .text = text};
  }
  const std::string_view word = take(std::ranges::find_if(rest_, ends_word) - rest_.begin());
  return parse_word(word).value_or(Value{.kind = Value::Kind::text, .text = word});
}

Value ValueReader::next_in_binary() {
  if (rest_.empty()) return {};
  const std::string_view whole = rest_;
  switch (take(1)[0]) {
    case 'B':
    case 'C':
    case 'Z': return number_value(take_number<uint8_t>());
    case 'Y': return number_value(take_number<int16_t>());
    case 'I': return number_value(take_number<int32_t>());
    case 'L': return number_value(take_number<int64_t>());
    case 'F': return number_value(take_number<float>());
    case 'D': return number_value(take_number<double>());
    case 'R':
    case 'S': return {.kind = Value::Kind::text, .text = take(take_number<uint32_t>())};
    case 'b':
    case 'c':
    case 'd':
    case 'f':
    case 'i':
    case 'l':
      take(8);  // Its count and its compression.
      take(take_number<uint32_t>());
      return {.kind = Value::Kind::array, .text = whole.substr(0, whole.size() - rest_.size())};
    default: fail("its record {} has a value of unknown type", quote(record_.name));
  }
}

template <class T>
BulkVector<T> read_numbers(const Record& record, Budget& budget) {
  // Text has an array as `*count { a: numbers }`.
  const Record& list = record["a"] ? record["a"] : record;
  budget.visit(list.encoded_values.size());
  BulkVector<T> numbers;
  ValueReader values(list);
  while (const Value value = values.next()) {
    if (value.kind == Value::Kind::array) {
      return with_context("its array " + quote(record.name),
                          [&] { return unpack_array<T>(value.text, record.encoding, budget); });
    }
    if (value.kind == Value::Kind::number) {
      numbers.push_back(std::is_integral_v<T> ? static_cast<T>(value.integer)
                                              : convert_number<T>(value.number));
    } else if (!value.text.starts_with('*')) {
      fail("its array {} holds {}, which is no number", quote(record.name), quote(value.text));
    }
  }
  budget.allocate(numbers.size() * sizeof(T));
  return numbers;
}

template BulkVector<int32_t> read_numbers(const Record&, Budget&);
template BulkVector<int64_t> read_numbers(const Record&, Budget&);
template BulkVector<float> read_numbers(const Record&, Budget&);
template BulkVector<double> read_numbers(const Record&, Budget&);

Bytes read_content(const Record& record) {
  std::string content;
  ValueReader values(record);
  while (const Value piece = values.next()) content += piece.text;
  if (record.encoding != Encoding::text) return Bytes::copy_of(std::as_bytes(std::span(content)));
  // The pieces may be padded one by one, or be cut anywhere.
  std::string decoded;
  for (const absl::string_view run : absl::StrSplit(content, '=', absl::SkipEmpty())) {
    std::string bytes;
    if (!absl::Base64Unescape(run, &bytes)) fail("its base 64 is damaged");
    decoded += bytes;
  }
  return Bytes::copy_of(std::as_bytes(std::span(decoded)));
}

}  // namespace diorama::fbx
