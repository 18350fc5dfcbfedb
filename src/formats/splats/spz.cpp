#include "formats/splats/spz.hpp"

#include <numbers>

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include "base/parallel.hpp"
#include "formats/limits.hpp"
#include "formats/splats/splat_cloud.hpp"
#include "image/codecs/byte_reader.hpp"

namespace diorama::spz {
namespace {

constexpr std::string_view magic = "NGSP";

struct Header {
  uint32_t magic;
  uint32_t version;
  uint32_t count;
  uint8_t degree;
  uint8_t fractional_bits;
  uint8_t flags;
  uint8_t stream_count;

  size_t harmonics() const { return size_t{degree} * (degree + 2); }
};
constexpr uint8_t antialiased_flag = 1;
constexpr uint8_t extensions_flag = 2;

enum Stream : uint8_t { positions, alphas, colors, scales, rotations, harmonics, stream_count };

struct Unpacked {
  Header header{};
  std::array<Bytes, stream_count> streams;
  std::vector<std::byte> extensions;
};

/// Inflates a gzip file a piece at a time.
class Gzip {
 public:
  explicit Gzip(std::span<const std::byte> file) {
    stream_.next_in = reinterpret_cast<const Bytef*>(file.data());
    stream_.avail_in = std::min<size_t>(file.size(), UINT32_MAX);
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() { inflateEnd(&stream_); }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;

  /// Returns how much of `out` it filled.
  size_t read(std::span<std::byte> out) {
    stream_.next_out = reinterpret_cast<Bytef*>(out.data());
    size_t done = 0;
    while (status_ == Z_OK && done < out.size()) {
      const auto wanted = static_cast<uInt>(std::min<size_t>(out.size() - done, UINT32_MAX));
      stream_.avail_out = wanted;
      status_ = inflate(&stream_, Z_NO_FLUSH);
      done += wanted - stream_.avail_out;
    }
    return done;
  }

  /// Whether all was read, and matched its checksum.
  bool has_ended() const { return status_ == Z_STREAM_END; }

 private:
  z_stream stream_{};
  int status_ = Z_OK;
};

/// Checks the header, and returns the size of each stream.
std::array<size_t, stream_count> measure(const Header& header, size_t file_size, Budget& budget) {
  if (header.version < 2 || header.version > 4)
    fail(ErrorKind::unsupported, "is SPZ of version {}, and only 2 to 4 can be read",
         header.version);
  if (header.degree > 4 || header.fractional_bits > 24) fail("its header is damaged");
  std::array<size_t, stream_count> sizes{
      9, 1, 3, 3, header.version == 2 ? 3U : 4U, 3 * header.harmonics()};
  size_t total = 0;
  for (size_t& size : sizes) total += size *= header.count;
  if (total > unpacked_size_allowed(file_size))
    fail("is damaged: {} bytes cannot hold {} splats", file_size, header.count);
  budget.add_input(total / usual_compression);
  return sizes;
}

Unpacked unpack_gzip(const Bytes& file, Budget& budget) {
  constexpr size_t most_extension_bytes = 1 << 16;
  Gzip gzip(file);
  Unpacked unpacked{.extensions = std::vector<std::byte>(most_extension_bytes)};
  const auto fill = [&](std::span<std::byte> out) {
    if (gzip.read(out) < out.size()) fail("is truncated or damaged: its data ends too soon");
  };
  fill(std::as_writable_bytes(std::span(&unpacked.header, 1)));
  const auto sizes = measure(unpacked.header, file.size(), budget);
  for (size_t i = 0; i < stream_count; ++i) unpacked.streams[i] = Bytes::build(sizes[i], fill);
  unpacked.extensions.resize(gzip.read(unpacked.extensions));
  if (!gzip.has_ended()) fail("is truncated or damaged: its checksum is wrong or missing");
  return unpacked;
}

Unpacked unpack_zstd(const Bytes& file, Budget& budget) {
  constexpr size_t header_size = 32;
  ByteReader reader(file);
  Unpacked unpacked{reader.little_endian<Header>()};
  const auto sizes = measure(unpacked.header, file.size(), budget);
  const auto table_at = reader.little_endian<uint32_t>();
  reader.take(header_size - sizeof(Header) - sizeof(table_at));
  const auto extensions = reader.take(table_at - header_size);
  unpacked.extensions.assign(extensions.begin(), extensions.end());

  ByteReader table(reader.take(unpacked.header.stream_count * 2 * sizeof(uint64_t)));
  std::array<std::span<const std::byte>, stream_count> packed;
  for (size_t i = 0; i < stream_count && sizes[i] > 0; ++i)
    packed[i] = reader.take(table.little_endian<std::array<uint64_t, 2>>()[0]);
  parallel_for(stream_count, [&](size_t i) {
    unpacked.streams[i] = Bytes::build(sizes[i], [&](std::span<std::byte> out) {
      if (!out.empty() &&
          ZSTD_decompress(out.data(), out.size(), packed[i].data(), packed[i].size()) != out.size())
        fail("is damaged: its stream {} cannot be unpacked", i);
    });
  });
  return unpacked;
}

/// Its axes lead right, up and back as ours do, unless an extension says otherwise.
Transform read_axes(const Unpacked& unpacked, Warnings& warnings) {
  constexpr uint32_t camera_limits = 0xADBE0002;
  constexpr uint32_t coordinate_system = 0xADBE0003;
  Affine axes;
  ByteReader records(unpacked.extensions);
  while ((unpacked.header.flags & extensions_flag) != 0 && !records.rest().empty()) {
    const auto type = records.little_endian<uint32_t>();
    ByteReader payload(records.take(records.little_endian<uint32_t>()));
    if (type != coordinate_system) {
      if (type != camera_limits) warnings.add("ignoring its extension {:#x}", type);
    } else if (const uint32_t bits = payload.little_endian<uint32_t>() - 1; bits < 16) {
      const glm::vec3 upright(0, (bits & 2) != 0 ? 1 : -1, 0);
      const glm::vec3 lengthwise(0, 0, (bits & 4) != 0 ? -1 : 1);
      const glm::vec3 sideways((bits & 1) != 0 ? 1 : -1, 0, 0);
      axes.linear = bits < 8 ? glm::mat3(sideways, upright, lengthwise)
                             : glm::mat3(sideways, -lengthwise, upright);
    }
  }
  return to_transform(axes);
}

glm::vec3 three_bytes(const Bytes& stream, size_t index) {
  return load_unaligned<glm::vec<3, uint8_t>>(&stream[3 * index]);
}

glm::vec4 read_rotation(const Unpacked& unpacked, size_t index) {
  const Bytes& stream = unpacked.streams[rotations];
  if (unpacked.header.version == 2)
    return from_smallest_three(three_bytes(stream, index) / 127.5F - 1.0F, 3);
  const auto bits = load_unaligned<uint32_t>(&stream[4 * index]);
  glm::vec3 three;
  for (int i = 0; i < 3; ++i) {
    const uint32_t field = bits >> (20 - 10 * i);
    three[i] = static_cast<float>(field & 511) /
               (((field & 512) != 0 ? -511 : 511) * std::numbers::sqrt2_v<float>);
  }
  return from_smallest_three(three, static_cast<int>(bits >> 30));
}

Splat read_splat(const Unpacked& unpacked, size_t index) {
  constexpr float color_range = constant_harmonic / 0.15F;
  const auto& streams = unpacked.streams;
  Splat splat{.scale = glm::exp(three_bytes(streams[scales], index) / 16.0F - 10.0F),
              .rotation = read_rotation(unpacked, index),
              .color = {(three_bytes(streams[colors], index) / 255.0F - 0.5F) * color_range + 0.5F,
                        std::to_integer<int>(streams[alphas][index]) / 255.0F}};
  for (int axis = 0; axis < 3; ++axis) {
    const glm::vec3 digits = three_bytes(streams[positions], 3 * index + axis);
    const float high = digits[2] < 128 ? digits[2] : digits[2] - 256;
    splat.position[axis] = (digits[0] + 256 * (digits[1] + 256 * high)) /
                           static_cast<float>(1 << unpacked.header.fractional_bits);
  }
  return splat;
}

}  // namespace

bool recognises(std::span<const std::byte> file) {
  if (!as_text(file).starts_with("\x1F\x8B")) return as_text(file).starts_with(magic);
  std::array<std::byte, magic.size()> start{};
  Gzip(file).read(start);
  return as_text(start) == magic;
}

Scene read(const Bytes& file, LoadContext& context) {
  constexpr size_t splats_per_task = 1 << 14;
  const Unpacked unpacked = as_text(file).starts_with(magic) ? unpack_zstd(file, context.budget)
                                                             : unpack_gzip(file, context.budget);
  const Header& header = unpacked.header;
  SplatCloud cloud(header.count, header.harmonics(), context);
  parallel_chunks(cloud.size(), splats_per_task, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      cloud.set(i, read_splat(unpacked, i));
      for (size_t k = 0; k < cloud.harmonic_count(); ++k)
        cloud.set_harmonic(
            i, k,
            three_bytes(unpacked.streams[harmonics], i * header.harmonics() + k) / 128.0F - 1.0F);
    }
  });
  return cloud.make_scene("SPZ", read_axes(unpacked, context.warnings),
                          (header.flags & antialiased_flag) != 0);
}

}  // namespace diorama::spz
