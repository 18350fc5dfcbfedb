#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "base/fail.hpp"

// The entropy coding of BasisLZ.

namespace diorama {

/// Reads fields of up to 16 bits, lowest bit first. Taking bits past the end throws `Error`.
class BitReader {
 public:
  explicit BitReader(std::span<const std::byte> bytes) : bytes_(bytes) {}

  /// Bits past the end are zero.
  uint32_t peek(int count) const {
    uint32_t word = 0;
    const std::span<const std::byte> rest = bytes_.subspan(position_ / 8);
    if (rest.size() >= sizeof(word)) {
      std::memcpy(&word, rest.data(), sizeof(word));
    } else {
      for (size_t i = 0; i < rest.size(); ++i)
        word |= std::to_integer<uint32_t>(rest[i]) << (8 * i);
    }
    return word >> position_ % 8 & ((1U << count) - 1);
  }

  uint32_t take(int count) {
    if (position_ + count > 8 * bytes_.size()) fail("the data ends too soon");
    const uint32_t field = peek(count);
    position_ += count;
    return field;
  }

  /// A number of up to 32 bits in digits of `digit_bits`, each followed by a bit that is set if
  /// more follow.
  uint64_t take_variable(int digit_bits);

 private:
  std::span<const std::byte> bytes_;
  size_t position_ = 0;
};

/// A canonical prefix code as in Deflate (RFC 1951), with codes of up to 16 bits.
class HuffmanCode {
 public:
  HuffmanCode() = default;

  /// Reads a code's description: the length of each symbol, itself compressed.
  explicit HuffmanCode(BitReader& reader);

  uint32_t take_symbol(BitReader& reader) const {
    const Entry entry = by_next_bits_[reader.peek(longest_)];
    if (entry.length == 0) fail("the Basis data holds a code that is not in its table");
    reader.take(entry.length);
    return entry.symbol;
  }

 private:
  struct Entry {
    uint16_t symbol = 0;
    uint8_t length = 0;
  };

  explicit HuffmanCode(std::span<const uint8_t> lengths);
  static std::vector<uint8_t> read_lengths(BitReader& reader);

  int longest_ = 0;
  std::vector<Entry> by_next_bits_ = {Entry{0, 0}};
};

}  // namespace diorama
