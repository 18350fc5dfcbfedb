// Radiance's RGBE pictures, from Ward's "Real Pixels" (Graphics Gems II): three 8-bit mantissas
// share an exponent. As in other renderers, the header's exposure and primaries are ignored.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <vector>

#include "image/codecs/byte_reader.hpp"
#include "image/codecs/codec.hpp"
#include "image/pixels.hpp"

namespace diorama::radiance {
namespace {

/// One half of a resolution line such as "-Y 512 +X 1024".
struct Axis {
  bool vertical = false;
  bool reversed = false;  ///< It runs up or to the left.
  uint32_t size = 0;
};

struct Header {
  Axis across;  ///< From one scanline to the next.
  Axis along;   ///< Within a scanline.

  uint32_t width() const { return along.vertical ? across.size : along.size; }
  uint32_t height() const { return along.vertical ? along.size : across.size; }

  /// What position `index` on `axis` adds to a pixel's place in the image.
  size_t offset(const Axis& axis, size_t index) const {
    return (axis.reversed ? axis.size - 1 - index : index) * (axis.vertical ? width() : 1);
  }
};

std::string_view read_line(ByteReader& reader) {
  const std::string_view line = reader.text_until('\n');
  return line.substr(0, line.find_last_not_of(" \r") + 1);
}

std::string_view take_word(std::string_view& line) {
  line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
  const std::string_view word = line.substr(0, line.find(' '));
  line.remove_prefix(word.size());
  return word;
}

Axis take_axis(std::string_view& line) {
  const std::string_view name = take_word(line);
  const std::string_view size = take_word(line);
  Axis axis{.vertical = name == "-Y" || name == "+Y", .reversed = name == "+Y" || name == "-X"};
  const auto [end, error] = std::from_chars(size.data(), size.data() + size.size(), axis.size);
  if ((!axis.vertical && name != "+X" && name != "-X") || error != std::errc() ||
      end != size.data() + size.size()) {
    fail("the resolution line is damaged");
  }
  return axis;
}

Header read_header(ByteReader& reader) {
  for (std::string_view line = read_line(reader); !line.empty(); line = read_line(reader)) {
    if (line.starts_with("FORMAT=") && !line.ends_with("32-bit_rle_rgbe")) {
      fail(ErrorKind::unsupported, "only the format 32-bit_rle_rgbe is supported");
    }
  }
  std::string_view line = read_line(reader);
  const Header header{take_axis(line), take_axis(line)};
  if (header.across.vertical == header.along.vertical) fail("the resolution line is damaged");
  return header;
}

void read_runs(ByteReader& reader, int channel, std::span<Rgba8> scanline) {
  while (!scanline.empty()) {
    const uint8_t code = reader.byte();
    const bool repeats = code > 128;
    const size_t count = repeats ? code - 128 : code;
    if (count == 0 || count > scanline.size()) fail("a run does not fit its scanline");
    const std::span<const uint8_t> values = view_as<uint8_t>(reader.take(repeats ? 1 : count));
    for (size_t i = 0; i < count; ++i) scanline[i][channel] = values[repeats ? 0 : i];
    scanline = scanline.subspan(count);
  }
}

void read_scanline(ByteReader& reader, std::span<Rgba8> scanline) {
  // A real pixel has a mantissa of 128 or more, which leaves the other values free as markers.
  const auto first = ByteReader(reader).little_endian<Rgba8>();
  if (scanline.size() >= 8 && first.r == 2 && first.g == 2 && first.b < 128) {
    reader.take(2);
    if (reader.big_endian<uint16_t>() != scanline.size()) fail("a scanline has the wrong length");
    for (int channel = 0; channel < 4; ++channel) read_runs(reader, channel, scanline);
    return;
  }
  for (Rgba8& pixel : scanline) {
    pixel = reader.little_endian<Rgba8>();
    if (glm::uvec3(pixel) == glm::uvec3(1))
      fail(ErrorKind::unsupported, "the original run-length coding is not supported");
  }
}

bool recognises(std::span<const std::byte> file) { return as_text(file).starts_with("#?"); }

Claims read_claims(std::span<const std::byte> file) {
  ByteReader reader(file);
  const Header header = read_header(reader);
  // The longest run takes two bytes in each of the four channels.
  return {header.width(), header.height(), 127.0 / 8, false};
}

Image decode(std::span<const std::byte> file) {
  ByteReader reader(file);
  const Header header = read_header(reader);
  std::array<float, 256> scales{};
  for (int exponent = 1; exponent < 256; ++exponent) {
    scales[exponent] = std::ldexp(1.0F, exponent - 128 - 8);
  }
  std::vector<Rgba8> scanline(header.along.size);
  return build_image<Rgba32f>(header.width(), header.height(), [&](std::span<Rgba32f> pixels) {
    for (size_t line = 0; line < header.across.size; ++line) {
      read_scanline(reader, scanline);
      const size_t start = header.offset(header.across, line);
      for (size_t i = 0; i < scanline.size(); ++i) {
        const glm::vec3 color = glm::vec3(scanline[i]) * scales[scanline[i].a];
        pixels[start + header.offset(header.along, i)] = Rgba32f(color, 1.0F);
      }
    }
  });
}

}  // namespace

const Decoder decoder = {"Radiance HDR", "image/vnd.radiance", recognises, read_claims, decode};

}  // namespace diorama::radiance
