#include "image/containers/huffman.hpp"

#include <algorithm>
#include <array>

namespace diorama {
namespace {

constexpr int longest_code = 16;

[[noreturn]] void fail_on_table() { fail("a Huffman table of the Basis data is damaged"); }

uint32_t reverse_bits(uint32_t code, int length) {
  uint32_t reversed = 0;
  for (int bit = 0; bit < length; ++bit) reversed = reversed << 1 | (code >> bit & 1);
  return reversed;
}

}  // namespace

uint64_t BitReader::take_variable(int digit_bits) {
  uint64_t value = 0;
  for (int shift = 0; shift < 32; shift += digit_bits) {
    value |= uint64_t{take(digit_bits)} << shift;
    if (take(1) == 0) return value;
  }
  fail("a run in the Basis data is too long");
}

HuffmanCode::HuffmanCode(BitReader& reader) : HuffmanCode(read_lengths(reader)) {}

HuffmanCode::HuffmanCode(std::span<const uint8_t> lengths) {
  std::array<uint32_t, longest_code + 1> counts{};
  for (const uint8_t length : lengths) {
    if (length > 0) ++counts[length];
    longest_ = std::max<int>(longest_, length);
  }
  std::array<uint32_t, longest_code + 1> next_code{};
  for (int length = 1; length <= longest_; ++length) {
    next_code[length] = (next_code[length - 1] + counts[length - 1]) * 2;
    if (next_code[length] + counts[length] > 1U << length) fail_on_table();
  }
  by_next_bits_.resize(size_t{1} << longest_);
  for (size_t symbol = 0; symbol < lengths.size(); ++symbol) {
    const uint8_t length = lengths[symbol];
    if (length == 0) continue;
    const uint32_t first = reverse_bits(next_code[length]++, length);
    for (size_t bits = first; bits < by_next_bits_.size(); bits += size_t{1} << length) {
      by_next_bits_[bits] = {static_cast<uint16_t>(symbol), length};
    }
  }
}

std::vector<uint8_t> HuffmanCode::read_lengths(BitReader& reader) {
  constexpr std::array<uint8_t, 21> order = {17, 18, 19, 20, 0,  8, 7,  9, 6,  10, 5,
                                             11, 4,  12, 3,  13, 2, 14, 1, 15, 16};
  /// The symbols after the lengths 0 to 16 stand for runs, of zeros or of the previous length.
  struct Run {
    bool repeats;
    int count_bits;
    uint32_t shortest;
  };
  constexpr std::array<Run, 4> runs = {{{false, 3, 3}, {false, 7, 11}, {true, 2, 3}, {true, 7, 7}}};

  const size_t symbol_count = reader.take(14);
  if (symbol_count == 0) return {};
  const size_t stored = reader.take(5);
  if (stored > order.size()) fail_on_table();
  std::array<uint8_t, order.size()> inner_lengths{};
  for (size_t i = 0; i < stored; ++i) inner_lengths[order[i]] = reader.take(3);
  const HuffmanCode inner(inner_lengths);

  std::vector<uint8_t> lengths;
  while (lengths.size() < symbol_count) {
    const uint32_t symbol = inner.take_symbol(reader);
    if (symbol <= longest_code) {
      lengths.push_back(symbol);
      continue;
    }
    const Run& run = runs[symbol - longest_code - 1];
    if (run.repeats && lengths.empty()) fail_on_table();
    const uint8_t length = run.repeats ? lengths.back() : 0;
    lengths.insert(lengths.end(), run.shortest + reader.take(run.count_bits), length);
  }
  if (lengths.size() != symbol_count) fail_on_table();
  return lengths;
}

}  // namespace diorama
