// KTX 2, from https://registry.khronos.org/KTX/specs/2.0/ktxspec.v2.html.

#include <array>
#include <limits>
#include <optional>

#include "image/codecs/byte_reader.hpp"
#include "image/containers/basis_lz.hpp"
#include "image/containers/container.hpp"
#include "image/containers/decompress.hpp"
#include "image/containers/gpu_format.hpp"
#include "image/containers/ktx_metadata.hpp"

namespace diorama::ktx2 {
namespace {

constexpr std::string_view signature = "\xABKTX 20\xBB\r\n\x1A\n";

enum class Scheme : uint32_t { none, basis_lz, zstd, zlib };

template <class Offset>
struct Section {
  Offset offset;
  Offset size;

  std::span<const std::byte> in(std::span<const std::byte> file) const {
    return size == 0 ? file.first(0) : slice(file, offset, size);
  }
};

struct Header {
  std::array<char, signature.size()> identifier;
  uint32_t vulkan_format;  ///< Zero for the Basis formats, which only the descriptor names.
  uint32_t word_size;
  TextureShape shape;
  Scheme scheme;
  Section<uint32_t> descriptor;
  Section<uint32_t> metadata;
  Section<uint64_t> global_data;
};
static_assert(sizeof(Header) == 80);

struct LevelEntry {
  Section<uint64_t> stored;
  uint64_t decompressed_size;
};

/// What is needed of the basic block of a Khronos data format descriptor.
struct Descriptor {
  enum class Model : uint8_t { etc1s = 163, uastc = 166 };

  Model model{};
  bool is_srgb = false;
  bool is_premultiplied = false;
  uint8_t first_channel = 0;
  std::optional<uint8_t> second_channel;
  bool is_linear = false;
};

Descriptor read_descriptor(std::span<const std::byte> bytes) {
  constexpr size_t block_header_size = 24;
  constexpr size_t sample_size = 16;
  constexpr uint8_t linear_transfer = 1;
  constexpr uint8_t srgb_transfer = 2;
  ByteReader reader(bytes);
  reader.take(10);  // The total size, and the block's vendor, type and version.
  const size_t block_size = reader.little_endian<uint16_t>();
  const auto [model, primaries, transfer, flags] = reader.little_endian<std::array<uint8_t, 4>>();
  reader.take(12);  // The dimensions and size of a texel block.
  const auto take_channel = [&] { return view_as<uint8_t>(reader.take(sample_size))[3] & 15; };
  Descriptor descriptor{Descriptor::Model{model}, transfer == srgb_transfer, (flags & 1) != 0};
  descriptor.is_linear = transfer == linear_transfer;
  if (block_size >= block_header_size + sample_size) descriptor.first_channel = take_channel();
  if (block_size >= block_header_size + 2 * sample_size) descriptor.second_channel = take_channel();
  return descriptor;
}

/// Where the channels of a Basis texture are, given that it always decodes to RGBA.
Swizzle basis_swizzle(const Descriptor& descriptor) {
  constexpr Swizzle green_in_alpha = swizzle_of("raz1");
  if (descriptor.model == Descriptor::Model::etc1s) {
    constexpr uint8_t green = 4;
    if (!descriptor.second_channel) return swizzle_of("rgb1");
    return descriptor.second_channel == green ? green_in_alpha : no_swizzle;
  }
  enum Channels : uint8_t { rgb = 0, rrr = 4, rrrg = 5, rg = 6 };
  switch (descriptor.first_channel) {
    case rgb:
    case rrr: return swizzle_of("rgb1");
    case rrrg: return green_in_alpha;
    case rg: return swizzle_of("rgz1");
    default: return no_swizzle;
  }
}

GpuFormat format_of(const Header& header, const Descriptor& descriptor) {
  if (header.scheme > Scheme::zlib) {
    fail(ErrorKind::unsupported, "supercompression scheme {} is not supported",
         static_cast<uint32_t>(header.scheme));
  }
  const bool is_etc1s = header.vulkan_format == 0 && descriptor.model == Descriptor::Model::etc1s;
  if (is_etc1s != (header.scheme == Scheme::basis_lz)) {
    fail(ErrorKind::unsupported, "ETC1S and BasisLZ are supported only together");
  }
  if (header.vulkan_format != 0) return from_vulkan(header.vulkan_format);
  if (!is_etc1s && descriptor.model != Descriptor::Model::uastc) {
    fail(ErrorKind::unsupported, "colour model {} is not supported",
         static_cast<int>(descriptor.model));
  }
  const Swizzle swizzle = basis_swizzle(descriptor);
  return {.block_size = 16,
          .decode_bytes = is_etc1s ? nullptr : decode_uastc_block,
          .has_alpha = swizzle[3] == 'a',
          .swizzle = swizzle};
}

struct Levels {
  std::span<const std::byte> file;
  Header header;
  TextureShape shape;
  GpuFormat format;
  std::optional<BasisLz> codebooks;  ///< Read once, when the first level needs them.

  LevelEntry entry(size_t level) const {
    const auto bytes = slice(file, sizeof(Header) + level * sizeof(LevelEntry), sizeof(LevelEntry));
    return load_unaligned<LevelEntry>(bytes.data());
  }

  std::vector<Image> read_basis_lz(uint32_t level, uint32_t face_count) {
    const size_t per_level = size_t{shape.layers} * shape.faces;
    if (!codebooks) {
      codebooks.emplace(header.global_data.in(file), per_level * std::max(header.shape.levels, 1U));
    }
    std::vector<Image> faces(face_count);
    for (size_t face = 0; face < faces.size(); ++face) {
      const Image image = codebooks->decode(level * per_level + face, entry(level).stored.in(file),
                                            shape.width_at(level), shape.height_at(level));
      faces[face] = swizzle(image, format.swizzle);
    }
    return faces;
  }

  std::vector<Image> operator()(uint32_t level, uint32_t face_count) {
    if (header.scheme == Scheme::basis_lz) return read_basis_lz(level, face_count);
    const uint32_t width = shape.width_at(level);
    const uint32_t height = shape.height_at(level);
    const size_t face_size = format.size_in_bytes(width, height);
    const size_t size = face_size * shape.layers * shape.faces;
    const std::span<const std::byte> stored = entry(level).stored.in(file);
    Bytes expanded;
    if (header.scheme == Scheme::zstd) expanded = decompress_zstd(stored, size);
    if (header.scheme == Scheme::zlib) expanded = decompress_zlib(stored, size);
    ByteReader reader(header.scheme == Scheme::none ? stored : expanded.span());
    std::vector<Image> faces(face_count);
    for (Image& face : faces) face = format.decode(reader.take(face_size), width, height);
    return faces;
  }
};

/// The rules of KHR_texture_basisu, but for those that depend on how a material uses the texture.
bool suits_gltf(const Header& header, const Presentation& presentation) {
  const TextureShape& shape = header.shape;
  return header.vulkan_format == 0 && header.scheme != Scheme::zlib && shape.width % 4 == 0 &&
         shape.height % 4 == 0 && shape.height > 0 && shape.depth == 0 && shape.layers == 0 &&
         shape.faces == 1 && presentation == Presentation();
}

Container open(std::span<const std::byte> file) {
  const auto header = ByteReader(file).little_endian<Header>();
  const TextureShape shape = checked_shape(header.shape);
  const Descriptor descriptor = read_descriptor(header.descriptor.in(file));
  const GpuFormat format = format_of(header, descriptor);
  Presentation presentation = read_ktx_metadata(header.metadata.in(file));
  if (descriptor.is_premultiplied) {
    presentation.premultiplied_in = descriptor.is_srgb ? ColorSpace::srgb : ColorSpace::linear;
  }
  // Supercompressed data proves its size as it is expanded.
  constexpr double unbounded = std::numeric_limits<double>::infinity();
  return {shape,
          presentation,
          header.scheme == Scheme::none ? format.pixels_per_byte() : unbounded,
          format.has_alpha,
          suits_gltf(header, presentation),
          Levels{file, header, shape, format}};
}

bool recognises(std::span<const std::byte> file) { return as_text(file).starts_with(signature); }

}  // namespace

bool declares_linear(std::span<const std::byte> file) {
  if (!decoder.recognises(file)) return false;
  constexpr size_t descriptor_range = 48;
  const auto [offset, size] =
      ByteReader(slice(file, descriptor_range, 8)).little_endian<std::array<uint32_t, 2>>();
  return size > 0 && read_descriptor(slice(file, offset, size)).is_linear;
}

constinit const Decoder decoder = container_decoder<open>("KTX 2", "image/ktx2", recognises);

}  // namespace diorama::ktx2
