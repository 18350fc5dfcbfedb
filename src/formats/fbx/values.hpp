#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "diorama/bulk_allocator.hpp"
#include "formats/fbx/records.hpp"

namespace diorama::fbx {

/// Reads the binary number at `place`, which must lie within `stored`.
template <class T>
T load(std::string_view stored, Encoding encoding, size_t place = 0) {
  std::array<char, sizeof(T)> bytes;
  std::copy_n(stored.begin() + place, sizeof(T), bytes.begin());
  if (encoding == Encoding::big_endian) std::ranges::reverse(bytes);
  return std::bit_cast<T>(bytes);
}

struct Value {
  enum class Kind : uint8_t { none, number, text, array };

  Kind kind = Kind::none;
  double number = 0;      ///< A bare letter, such as a key's `L`, is its code.
  int64_t integer = 0;    ///< The same, but exact for ids and times.
  std::string_view text;  ///< Or raw bytes, or a binary array from its type code on.

  explicit operator bool() const { return kind != Kind::none; }
};

/// Goes through a record's values. Throws `Error` at a damaged one.
class ValueReader {
 public:
  explicit ValueReader(const Record& record) : record_(record), rest_(record.encoded_values) {}

  /// After the last, they are of the kind `none`.
  Value next() { return record_.encoding == Encoding::text ? next_in_text() : next_in_binary(); }

 private:
  Value next_in_text();
  Value next_in_binary();
  std::string_view take(size_t count);
  template <class T>
  T take_number();

  const Record& record_;
  std::string_view rest_;
};

inline Value first_value(const Record& record) { return ValueReader(record).next(); }

/// All numbers of a record, whether they form an array or a plain list. `T` is `int32_t`,
/// `int64_t`, `float` or `double`. What does not fit an integer becomes 0.
template <class T>
BulkVector<T> read_numbers(const Record& record, Budget& budget);

/// The bytes of an embedded file, which text holds as base 64.
Bytes read_content(const Record& record);

}  // namespace diorama::fbx
