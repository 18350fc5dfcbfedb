#pragma once

#include <string>
#include <vector>

#include "images.hpp"

// Writers of DDS and KTX files, and of the bit streams inside them.

namespace diorama::test {

struct Dds {
  uint32_t width = 1;
  uint32_t height = 1;
  uint32_t levels = 0;
  uint32_t format_flags = 4;
  std::string code = "DX10";
  std::string bits_and_masks = std::string(20, '\0');
  uint32_t shape_flags = 0;

  std::string with(const std::string& data) const {
    return "DDS " + fields<uint32_t>({124, 0, height, width, 0, 2, levels}) +
           std::string(44, '\0') + fields<uint32_t>({32, format_flags}) + code + bits_and_masks +
           fields<uint32_t>({0, shape_flags, 0, 0, 0}) + data;
  }
};

inline std::string dx10(uint32_t format, uint32_t flags = 0, uint32_t alpha_mode = 0) {
  return fields<uint32_t>({format, 3, flags, 1, alpha_mode});
}

inline std::string ktx_entry(const std::string& key, const std::string& value) {
  std::string entry = fields<uint32_t>({key.size() + value.size() + 2}) + key + '\0' + value + '\0';
  entry.resize(round_up(entry.size(), 4));
  return entry;
}

struct Ktx2 {
  uint32_t format = 37;
  uint32_t width = 1;
  uint32_t height = 1;
  uint32_t layers = 0;
  uint32_t faces = 1;
  uint32_t scheme = 0;
  uint8_t model = 1;
  uint8_t transfer = 1;
  bool premultiplied = false;
  std::vector<uint8_t> channels = {0};
  std::string metadata;
  std::string global_data;

  std::string with(const std::vector<std::string>& levels) const {
    const size_t block_size = 24 + 16 * channels.size();
    std::string descriptor = fields<uint32_t>({block_size + 4, 0, block_size << 16 | 2}) +
                             fields<uint8_t>({model, 1, transfer, premultiplied}) +
                             std::string(12, '\0');
    for (const uint32_t channel : channels)
      descriptor += fields<uint32_t>({channel << 24, 0, 0, 0});
    const size_t start = 80 + 24 * levels.size();
    std::string file =
        "\xABKTX 20\xBB\r\n\x1A\n" +
        fields<uint32_t>({format, 1, width, height, 0, layers, faces, levels.size(), scheme, start,
                          descriptor.size(), start + descriptor.size(), metadata.size()}) +
        fields<uint64_t>({start + descriptor.size() + metadata.size(), global_data.size()});
    std::string body = descriptor + metadata + global_data;
    for (const std::string& level : levels) {
      file += fields<uint64_t>({start + body.size(), level.size(), level.size()});
      body += level;
    }
    return file + body;
  }
};

/// Packs fields from the lowest bit up.
class BitWriter {
 public:
  BitWriter& put(std::initializer_list<uint32_t> values, int bits) {
    for (const uint32_t value : values) {
      for (int bit = 0; bit < bits; ++bit, ++size_) {
        if (size_ % 8 == 0) bytes_ += '\0';
        bytes_.back() |= (value >> bit & 1) << size_ % 8;
      }
    }
    return *this;
  }

  /// Describes a Huffman code in which each of `2^bits` symbols is its own number.
  BitWriter& put_flat_code(uint32_t bits) {
    put({1U << bits}, 14).put({21}, 5);
    for (const uint32_t length :
         {17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16}) {
      put({length == bits}, 3);
    }
    for (uint32_t symbol = 0; symbol < 1U << bits; ++symbol) put({0}, 1);
    return *this;
  }

  /// Huffman codes are written from their highest bit down.
  BitWriter& put_symbols(std::initializer_list<uint32_t> symbols, int bits) {
    for (const uint32_t symbol : symbols) {
      for (int bit = bits - 1; bit >= 0; --bit) put({symbol >> bit & 1}, 1);
    }
    return *this;
  }

  const std::string& bytes() const { return bytes_; }
  std::string block() const { return bytes_ + std::string(16 - bytes_.size(), '\0'); }

 private:
  std::string bytes_;
  size_t size_ = 0;
};

}  // namespace diorama::test
