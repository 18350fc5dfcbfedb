#include "formats/gltf/meshopt_v1.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "image/codecs/byte_reader.hpp"

namespace diorama::gltf {
namespace {

constexpr size_t group_size = 16;
constexpr size_t largest_block = 256;

/// One byte of each element in a block.
using Lane = std::array<uint8_t, largest_block>;

/// Each delta has `bits` bits. One with all of them set stands for a whole byte after the group.
void read_group(ByteReader& reader, unsigned bits, std::span<uint8_t> deltas) {
  const auto packed = view_as<uint8_t>(reader.take(bits * group_size / 8));
  const unsigned sentinel = (1U << bits) - 1;
  for (size_t i = 0; i < group_size; ++i) {
    if (bits == 0 || bits == 8) {
      deltas[i] = bits == 0 ? 0 : packed[i];
      continue;
    }
    const size_t offset = i * bits % 8;
    const unsigned delta =
        packed[i * bits / 8] >> (bits == 1 ? offset : 8 - bits - offset) & sentinel;
    deltas[i] = delta == sentinel ? reader.byte() : delta;
  }
}

void read_lane(ByteReader& reader, unsigned control, size_t count, Lane& lane) {
  if (control == 2) return lane.fill(0);
  if (control == 3) {
    std::ranges::copy(view_as<uint8_t>(reader.take(count)), lane.begin());
    return;
  }
  constexpr unsigned widths[] = {0, 1, 2, 4, 8};
  const size_t groups = divide_up(count, group_size);
  const auto modes = view_as<uint8_t>(reader.take(divide_up(groups, 4)));
  for (size_t group = 0; group < groups; ++group) {
    read_group(reader, widths[control + (modes[group / 4] >> group % 4 * 2 & 3)],
               std::span(lane).subspan(group * group_size));
  }
}

/// The next value of a channel of four bytes.
uint32_t apply_delta(uint32_t previous, uint32_t delta, uint8_t mode) {
  if (mode % 16 == 2) return previous ^ std::rotr(delta, mode / 16);
  if (mode > 1) fail("a channel has the unknown mode {}", mode);
  const unsigned bits = mode == 0 ? 8 : 16;
  const uint32_t mask = (1U << bits) - 1;
  uint32_t next = 0;
  for (unsigned shift = 0; shift < 32; shift += bits) {
    const uint32_t zigzag = delta >> shift & mask;
    const uint32_t step = zigzag % 2 == 1 ? ~(zigzag / 2) : zigzag / 2;
    next |= (((previous >> shift) + step) & mask) << shift;
  }
  return next;
}

template <class Unsigned>
void decode_colors(std::span<std::array<Unsigned, 4>> colors) {
  using Signed = std::make_signed_t<Unsigned>;
  constexpr float most = std::numeric_limits<Unsigned>::max();
  for (std::array<Unsigned, 4>& color : colors) {
    // The top bit of alpha shows how many bits the others have.
    const int full = std::max((1 << std::bit_width(color[3])) - 1, 1);
    const int alpha = color[3] & full / 2;
    const int y = color[0];
    const auto orange = static_cast<Signed>(color[1]);
    const auto green = static_cast<Signed>(color[2]);
    const std::array rgba{y + orange - green, y + green, y - orange - green, 2 * alpha + alpha % 2};
    std::ranges::transform(rgba, color.begin(), [&](int value) {
      return static_cast<Unsigned>(std::lround(static_cast<float>(std::clamp(value, 0, full)) *
                                               most / static_cast<float>(full)));
    });
  }
}

}  // namespace

bool is_meshopt_v1(std::span<const std::byte> stream) {
  return !stream.empty() && stream[0] == std::byte{0xA1};
}

void decode_meshopt_v1(std::span<const std::byte> stream, size_t stride, std::span<std::byte> out) {
  constexpr size_t least_tail = 24;
  const size_t channels = stride / 4;
  const size_t padded_tail = std::max(stride + channels, least_tail);
  if (stream.size() <= padded_tail) fail("it ends too soon");
  const auto modes = view_as<uint8_t>(stream.last(channels));
  std::vector<uint32_t> latest(channels);
  std::memcpy(latest.data(), stream.last(stride + channels).data(), stride);
  ByteReader reader(stream.subspan(1, stream.size() - 1 - padded_tail));
  const size_t block_size = std::min(8192 / stride / group_size * group_size, largest_block);
  for (std::array<Lane, 4> lanes{}; !out.empty();) {
    const size_t count = std::min(out.size() / stride, block_size);
    const auto controls = view_as<uint8_t>(reader.take(channels));
    for (size_t channel = 0; channel < channels; ++channel) {
      for (size_t byte = 0; byte < 4; ++byte)
        read_lane(reader, controls[channel] >> 2 * byte & 3, count, lanes.at(byte));
      for (size_t i = 0; i < count; ++i) {
        const std::array delta{lanes[0][i], lanes[1][i], lanes[2][i], lanes[3][i]};
        latest[channel] =
            apply_delta(latest[channel], std::bit_cast<uint32_t>(delta), modes[channel]);
        std::memcpy(&out[i * stride + 4 * channel], &latest[channel], 4);
      }
    }
    out = out.subspan(count * stride);
  }
  if (!reader.rest().empty()) fail("{} bytes are left over", reader.rest().size());
}

void decode_color_filter(void* colors, size_t count, size_t stride) {
  if (stride == 4)
    return decode_colors<uint8_t>({static_cast<std::array<uint8_t, 4>*>(colors), count});
  decode_colors<uint16_t>({static_cast<std::array<uint16_t, 4>*>(colors), count});
}

}  // namespace diorama::gltf
