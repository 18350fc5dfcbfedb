#include "image/containers/basis_lz.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <glm/common.hpp>

#include "image/blocks/blocks.hpp"
#include "image/codecs/byte_reader.hpp"

namespace diorama {
namespace {

using Endpoint = BasisLz::Endpoint;
using SliceCodes = BasisLz::SliceCodes;

struct GlobalHeader {
  uint16_t endpoint_count;
  uint16_t selector_count;
  uint32_t endpoints_size;
  uint32_t selectors_size;
  uint32_t codes_size;
  uint32_t extension_size;
};

struct ImageEntry {
  static constexpr uint32_t follows_earlier_frame = 2;

  uint32_t flags;
  uint32_t color_offset;
  uint32_t color_size;
  uint32_t alpha_offset;
  uint32_t alpha_size;
};

struct Block {
  Endpoint endpoint;
  uint32_t selectors;
};

void decode_block(const std::byte* bytes, Rgba8* pixels, size_t stride) {
  // ETC1's small and large step for each contrast.
  static constexpr std::array<std::pair<int, int>, 8> steps = {
      {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}}};
  const auto block = load_unaligned<Block>(bytes);
  const auto [small, large] = steps[block.endpoint.contrast];
  const auto shade = [&](int step) {
    return Rgba8(glm::clamp(glm::ivec3(block.endpoint.color) + step, 0, 255), 255);
  };
  const std::array palette = {shade(-large), shade(-small), shade(small), shade(large)};
  write_texels(pixels, stride,
               [&](int texel) { return palette[block.selectors >> (2 * texel) & 3]; });
}

/// Each field is a step from the previous endpoint's, in a code that depends on where it starts.
std::vector<Endpoint> read_endpoints(BitReader reader, size_t count) {
  const std::array color_codes = {HuffmanCode(reader), HuffmanCode(reader), HuffmanCode(reader)};
  const HuffmanCode contrast_code(reader);
  const bool is_grey = reader.take(1) == 1;
  std::vector<Endpoint> endpoints;
  glm::uvec3 color(16);
  uint8_t contrast = 0;
  while (endpoints.size() < count) {
    contrast = (contrast + contrast_code.take_symbol(reader)) % 8;
    for (int c = 0; c < 3; ++c) {
      const HuffmanCode& code = color_codes[color[c] <= 9 ? 0 : (color[c] <= 21 ? 1 : 2)];
      color[c] = is_grey && c > 0 ? color[0] : (color[c] + code.take_symbol(reader)) % 32;
    }
    endpoints.push_back({color << 3U | color >> 2U, contrast});
  }
  return endpoints;
}

/// Each row of four selectors is stored as it is, or as its change from the previous entry's.
std::vector<uint32_t> read_selectors(BitReader reader, size_t count) {
  if (reader.take(2) != 0)
    fail(ErrorKind::unsupported, "Basis data with a global codebook is not supported");
  const bool is_plain = reader.take(1) == 1;
  const HuffmanCode change_code = is_plain ? HuffmanCode() : HuffmanCode(reader);
  std::vector<uint32_t> selectors;
  while (selectors.size() < count) {
    const bool is_change = !is_plain && !selectors.empty();
    uint32_t rows = is_change ? selectors.back() : 0;
    for (int row = 0; row < 4; ++row) {
      rows ^= (is_change ? change_code.take_symbol(reader) % 256 : reader.take(8)) << (8 * row);
    }
    selectors.push_back(rows);
  }
  return selectors;
}

/// Reads the endpoint of each block in turn. It repeats a neighbour's, or is a step from the last.
class EndpointReader {
 public:
  EndpointReader(const SliceCodes& codes, size_t columns, size_t endpoint_count)
      : codes_(codes),
        endpoint_count_(endpoint_count),
        group_predictions_(divide_up(columns, 2)),
        rows_{std::vector<uint32_t>(columns), std::vector<uint32_t>(columns)} {}

  uint32_t take(BitReader& reader, size_t x, size_t y) {
    enum Prediction : uint8_t { left, above, above_left, step };
    // One symbol holds the predictions for a group of 2×2 blocks.
    if (x % 2 == 0 && y % 2 == 0) group_predictions_[x / 2] = take_group(reader);
    const int prediction = group_predictions_[x / 2] >> (y % 2 * 4 + x % 2 * 2) & 3;
    const bool looks_left = prediction == left || prediction == above_left;
    const bool looks_up = prediction == above || prediction == above_left;
    if ((looks_left && x == 0) || (looks_up && y == 0)) {
      fail("a Basis block refers to one outside the image");
    }
    if (looks_up) last_ = rows_[(y - 1) % 2][looks_left ? x - 1 : x];
    if (prediction == step) {
      last_ += codes_.endpoint_step.take_symbol(reader);
      if (last_ >= endpoint_count_) last_ -= endpoint_count_;
    }
    return rows_[y % 2][x] = last_;
  }

 private:
  uint8_t take_group(BitReader& reader) {
    constexpr uint32_t run_symbol = 256;
    constexpr uint32_t shortest_run = 3;
    if (repeats_ == 0) {
      const uint32_t symbol = codes_.prediction.take_symbol(reader);
      if (symbol != run_symbol) return last_group_ = symbol;
      repeats_ = reader.take_variable(4) + shortest_run;
    }
    --repeats_;
    return last_group_;
  }

  const SliceCodes& codes_;
  size_t endpoint_count_;
  std::vector<uint8_t> group_predictions_;
  std::array<std::vector<uint32_t>, 2> rows_;
  uint32_t last_ = 0;
  uint8_t last_group_ = 0;
  uint64_t repeats_ = 0;
};

/// Reads the selectors of each block in turn. The symbols name an entry of the codebook, then a
/// place in a history of recent entries, and last a run of the history's first.
class SelectorReader {
 public:
  SelectorReader(const SliceCodes& codes, size_t selector_count)
      : codes_(codes),
        selector_count_(selector_count),
        history_(codes.history_size),
        next_place_(history_.size() / 2) {}

  uint32_t take(BitReader& reader) {
    if (repeats_ == 0) {
      const uint32_t symbol = codes_.selector.take_symbol(reader);
      if (symbol < selector_count_) return remember(symbol);
      if (symbol - selector_count_ != history_.size()) return recall(symbol - selector_count_);
      constexpr uint32_t long_run = 63;
      constexpr uint32_t shortest_run = 3;
      const uint32_t run = codes_.selector_run.take_symbol(reader);
      repeats_ = (run == long_run ? reader.take_variable(7) : run) + shortest_run;
    }
    --repeats_;
    return recall(0);
  }

 private:
  /// New entries take turns in the back half of the history.
  uint32_t remember(uint32_t selector) {
    if (history_.empty()) return selector;
    history_[next_place_++] = selector;
    if (next_place_ == history_.size()) next_place_ /= 2;
    return selector;
  }

  /// An entry that is used again moves halfway to the front.
  uint32_t recall(size_t place) {
    if (place >= history_.size()) fail("a Basis block refers to selectors that do not exist");
    std::swap(history_[place], history_[place / 2]);
    return history_[place / 2];
  }

  const SliceCodes& codes_;
  size_t selector_count_;
  std::vector<uint32_t> history_;
  size_t next_place_;
  uint64_t repeats_ = 0;
};

}  // namespace

BasisLz::BasisLz(std::span<const std::byte> global_data, size_t image_count) {
  ByteReader reader(global_data);
  const auto header = reader.little_endian<GlobalHeader>();
  if (header.selector_count == 0) fail("the Basis data has no selectors");
  images_ = reader.take(image_count * sizeof(ImageEntry));
  endpoints_ = read_endpoints(BitReader(reader.take(header.endpoints_size)), header.endpoint_count);
  selectors_ = read_selectors(BitReader(reader.take(header.selectors_size)), header.selector_count);
  BitReader bits(reader.take(header.codes_size));
  codes_ = {HuffmanCode(bits), HuffmanCode(bits), HuffmanCode(bits), HuffmanCode(bits),
            bits.take(13)};
}

Image BasisLz::decode_slice(std::span<const std::byte> slice, uint32_t width,
                            uint32_t height) const {
  const size_t columns = divide_up(width, block_side);
  BitReader reader(slice);
  EndpointReader endpoints(codes_, columns, endpoints_.size());
  SelectorReader selectors(codes_, selectors_.size());
  // Runs let a few bytes fill any image, so memory is taken only as the blocks arrive.
  std::vector<Block> blocks;
  for (size_t y = 0; y < divide_up(height, block_side); ++y) {
    for (size_t x = 0; x < columns; ++x) {
      const uint32_t endpoint = endpoints.take(reader, x, y);
      if (endpoint >= endpoints_.size())
        fail("a Basis block refers to a colour that does not exist");
      blocks.push_back({endpoints_[endpoint], selectors_[selectors.take(reader)]});
    }
  }
  return decode_blocks(std::as_bytes(std::span(blocks)), width, height, decode_block);
}

Image BasisLz::decode(size_t image, std::span<const std::byte> level, uint32_t width,
                      uint32_t height) const {
  const auto entry = load_unaligned<ImageEntry>(&images_[image * sizeof(ImageEntry)]);
  if ((entry.flags & ImageEntry::follows_earlier_frame) != 0) {
    fail("the first Basis image refers to an earlier frame");
  }
  Image color = decode_slice(slice(level, entry.color_offset, entry.color_size), width, height);
  if (entry.alpha_size == 0) return color;
  const Image alpha =
      decode_slice(slice(level, entry.alpha_offset, entry.alpha_size), width, height);
  return build_image<Rgba8>(width, height, [&](std::span<Rgba8> pixels) {
    std::ranges::transform(
        pixels_of<Rgba8>(color), pixels_of<Rgba8>(alpha), pixels.begin(),
        [](Rgba8 one, Rgba8 grey) { return Rgba8(one.r, one.g, one.b, grey.g); });
  });
}

}  // namespace diorama
