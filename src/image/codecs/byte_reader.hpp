#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "base/bytes.hpp"
#include "base/fail.hpp"

namespace diorama {

/// Reads a file from front to back. Reading past its end throws `Error`.
class ByteReader {
 public:
  explicit ByteReader(std::span<const std::byte> bytes) : rest_(bytes) {}

  std::span<const std::byte> rest() const { return rest_; }

  std::span<const std::byte> take(size_t count) {
    if (count > rest_.size()) fail("the data ends too soon");
    const std::span<const std::byte> taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    return taken;
  }

  /// Returns the text before the next `terminator`, and moves past both.
  std::string_view text_until(char terminator) {
    const std::string_view text = as_text(take(as_text(rest_).find(terminator)));
    take(1);
    return text;
  }

  uint8_t byte() { return little_endian<uint8_t>(); }

  template <class T>
  T little_endian() {
    return load_unaligned<T>(take(sizeof(T)).data());
  }

  template <class T>
  T big_endian() {
    T value = 0;
    for (const std::byte part : take(sizeof(T))) value = value << 8 | std::to_integer<T>(part);
    return value;
  }

  uint32_t word(bool is_big_endian) {
    return is_big_endian ? big_endian<uint32_t>() : little_endian<uint32_t>();
  }

 private:
  std::span<const std::byte> rest_;
};

/// A part of `bytes`. Throws `Error` if it does not lie within them.
inline std::span<const std::byte> slice(std::span<const std::byte> bytes, size_t offset,
                                        size_t size) {
  ByteReader reader(bytes);
  reader.take(offset);
  return reader.take(size);
}

/// Four letters, as the little-endian number that they make in a file.
constexpr uint32_t four_cc(const char (&letters)[5]) {
  return letters[0] | letters[1] << 8 | letters[2] << 16 | letters[3] << 24;
}

}  // namespace diorama
