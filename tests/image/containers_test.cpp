// DDS, KTX 1 and KTX 2.

#include <memory>
#include <numbers>

#include <glm/geometric.hpp>
#include <libdeflate.h>
#include <zstd.h>

#include "base/file.hpp"
#include "image/convert.hpp"
#include "image/mips.hpp"
#include "support/files.hpp"
#include "texture_files.hpp"

namespace diorama::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;

Image floats(const Rgba32f& pixel) { return image_of<Rgba32f>(1, 1, {pixel}); }

std::string masked_dds(uint32_t flags, std::initializer_list<Field> bits_and_masks,
                       const std::string& texel) {
  return Dds{.format_flags = flags, .bits_and_masks = fields<uint32_t>(bits_and_masks)}.with(texel);
}

TEST(Dds, ReadsMasksAndLuminance) {
  EXPECT_EQ(decode(masked_dds(0x41, {32, 0xFF0000, 0xFF00, 0xFF, 0xFF000000}, "\1\2\3\4")),
            row_of({{3, 2, 1, 4}}));
  EXPECT_EQ(decode(masked_dds(0x40, {32, 0xFF, 0xFF00, 0xFF0000, 0xFF000000}, "\1\2\3\4")),
            row_of({{1, 2, 3, 255}}));
  EXPECT_EQ(decode(masked_dds(0x41, {16, 0xF00, 0xF0, 0xF, 0xF000}, "\x21\x43")),
            row_of({{51, 34, 17, 68}}));
  EXPECT_EQ(decode(masked_dds(0x20001, {16, 0xFF, 0, 0, 0xFF00}, "\7\5")), row_of({{7, 7, 7, 5}}));
  EXPECT_EQ(decode(masked_dds(0x2, {8, 0, 0, 0, 0xFF}, "\5")), row_of({{0, 0, 0, 5}}));
  EXPECT_EQ(decode(masked_dds(0x80000, {16, 0xFF, 0xFF00, 0, 0}, "\0\0"s)),
            row_of({{128, 128, 255, 255}}));
}

TEST(Dds, KeepsFloatsLinearAndUnclamped) {
  const std::string halves = fields<uint16_t>({0x3C00, 0xC000, 0x7BFF, 0x3800});
  EXPECT_EQ(decode(Dds{.code = fields<uint32_t>({113})}.with(halves)), floats({1, -2, 65504, 0.5}));
  EXPECT_EQ(decode(Dds().with(dx10(41) + fields<uint32_t>({0x41200000}))), floats({10, 10, 10, 1}));
  const uint32_t small_floats = 15 << 6 | (16 << 6 | 32) << 11 | 14 << 5 << 22;
  EXPECT_EQ(decode(Dds().with(dx10(26) + fields<uint32_t>({small_floats}))),
            floats({1, 3, 0.5, 1}));
  const uint32_t shared = 1 | 2 << 9 | 300 << 18 | 25U << 27;
  EXPECT_EQ(decode(Dds().with(dx10(67) + fields<uint32_t>({shared}))), floats({2, 4, 600, 1}));
}

TEST(Dds, DividesByPremultipliedAlpha) {
  EXPECT_EQ(decode(Dds().with(dx10(28, 0, 2) + "\x0A\x14\x33\x33")), row_of({{50, 100, 255, 51}}));
}

TEST(Dds, GivesBc7LevelsAsTheyAre) {
  std::vector levels = {convert_image(noise_image(10, 6), PixelFormat::bc7, ColorSpace::srgb)};
  complete_mips(levels, {});
  std::string data = dx10(98);
  for (const Image& level : levels) data += as_text(level.pixels.span());
  const std::string file = Dds{10, 6, 4}.with(data);
  EXPECT_EQ(levels_of(file), levels);
  EXPECT_EQ(decode(file), convert_image(levels[0], PixelFormat::rgba8, ColorSpace::srgb));
  EXPECT_THAT(header_of(file), FieldsAre("image/vnd-ms.dds", 10, 6, true, false));
  EXPECT_EQ(error_of([&] { levels_of(file.substr(0, file.size() - 1)); }),
            "DDS: mip level 3: the data ends too soon");
  expect_damage_is_survived(file, 4 * 16);
}

TEST(Dds, SkipsTheMipsBetweenTheFacesOfACube) {
  const std::string file = Dds{2, 2, 2}.with(dx10(61, 4) + "aaaa1bbbb2cccc3dddd4eeee5ffff6");
  EXPECT_EQ(decode(file), decode(Ktx2{9, 2, 2, 0, 6}.with({"aaaabbbbccccddddeeeeffff"})));
  EXPECT_THAT(levels_of(file), ElementsAre(flat_image(2, 2, {'a', 'a', 'a', 255}),
                                           flat_image(1, 1, {'1', '1', '1', 255})));
}

TEST(Dds, RefusesWhatItCannotRead) {
  EXPECT_EQ(decode_error(Dds{.code = "UYVY"}.with("")), "DDS: the format 'UYVY' is not supported");
  EXPECT_EQ(decode_error(Dds().with(dx10(103))), "DDS: DXGI format 103 is not supported");
  EXPECT_THAT(decode_error(Dds{.code = "DXT1", .shape_flags = 0x200000}.with("")), HasSubstr("3D"));
  EXPECT_THAT(decode_error(Dds{.code = "DXT1", .shape_flags = 0x600}.with("")),
              HasSubstr("missing"));
  EXPECT_THAT(decode_error(Dds{9000, 9000}.with(dx10(71))), HasSubstr("cannot hold"));
}

/// Of 1×2 texels in two levels. Each word of the header and of the metadata's size is swapped.
std::string ktx1_file(bool big_endian, std::array<uint32_t, 3> type_size_and_format,
                      std::string metadata, const std::vector<std::string>& levels) {
  const auto words = [&](std::string bytes) {
    for (auto word = bytes.begin(); big_endian && word != bytes.end(); word += 4)
      std::reverse(word, word + 4);
    return bytes;
  };
  if (!metadata.empty()) metadata.replace(0, 4, words(metadata.substr(0, 4)));
  const auto [type, size, format] = type_size_and_format;
  std::string file = "\xABKTX 11\xBB\r\n\x1A\n" +
                     words(fields<uint32_t>({0x04030201, type, size, format, format, format, 1, 2,
                                             0, 0, 1, levels.size(), metadata.size()})) +
                     metadata;
  for (const std::string& level : levels) {
    file += words(fields<uint32_t>({level.size()})) + level;
    file.resize(round_up(file.size(), 4));
  }
  return file;
}

TEST(Ktx1, ReadsRowsWithAndWithoutPadding) {
  for (const char* const rows : {"\1\2\3.\4\5\6.", "\1\2\3\4\5\6"}) {
    const std::string file = ktx1_file(false, {0x1401, 1, 0x1907}, "", {rows, "\7\7\7."});
    EXPECT_THAT(levels_of(file),
                ElementsAre(image_of<Rgba8>(1, 2, {{1, 2, 3, 255}, {4, 5, 6, 255}}),
                            row_of({{7, 7, 7, 255}})));
    EXPECT_THAT(header_of(file), FieldsAre("image/ktx", 1, 2, false, false));
  }
}

TEST(Ktx1, ReadsEitherByteOrderAndOrientation) {
  const std::string upwards = ktx_entry("KTXorientation", "S=r,T=u");
  const std::string big = ktx1_file(true, {0x8363, 2, 0x1907}, upwards, {"\xF8\0..\0\x1F.."s});
  EXPECT_EQ(decode(big), image_of<Rgba8>(1, 2, {{0, 0, 255, 255}, {255, 0, 0, 255}}));
  EXPECT_EQ(decode(big), decode(ktx1_file(false, {0x8363, 2, 0x1907}, "", {"\x1F\0..\0\xF8.."s})));
  expect_damage_is_survived(big);
}

std::string with_zstd(std::string_view data) {
  std::string stream(ZSTD_compressBound(data.size()), '\0');
  stream.resize(ZSTD_compress(stream.data(), stream.size(), data.data(), data.size(), 1));
  return stream;
}

std::string with_zlib(std::string_view data) {
  const std::shared_ptr<libdeflate_compressor> deflater(libdeflate_alloc_compressor(1),
                                                        libdeflate_free_compressor);
  std::string stream(libdeflate_zlib_compress_bound(deflater.get(), data.size()), '\0');
  stream.resize(libdeflate_zlib_compress(deflater.get(), data.data(), data.size(), stream.data(),
                                         stream.size()));
  return stream;
}

TEST(Ktx2, ExpandsSupercompressedLevelsToTheirTrueSize) {
  for (const auto& [scheme, compress] : {std::pair(2U, &with_zstd), {3U, &with_zlib}}) {
    const std::string file = Ktx2{9, 2, 1, 2, 1, scheme}.with({compress("aabb"), compress("cd")});
    EXPECT_THAT(levels_of(file), ElementsAre(flat_image(2, 1, {'a', 'a', 'a', 255}),
                                             flat_image(1, 1, {'c', 'c', 'c', 255})));
    expect_damage_is_survived(file, compress("cd").size());

    const std::string flat = compress(std::string(1024 * 1024 * 4, 'a'));
    EXPECT_TRUE(decode(Ktx2{37, 1024, 1024, 0, 1, scheme}.with({flat})) ==
                flat_image(1024, 1024, Rgba8('a')));
    EXPECT_THAT(decode_error(Ktx2{109, 16384, 16384, 0, 1, scheme}.with({flat})),
                HasSubstr("holds 4194304 bytes instead of 4294967296"));
    EXPECT_THAT(decode_error(Ktx2{37, 4, 4, 0, 1, scheme}.with({flat})), HasSubstr("more than 64"));
    EXPECT_THAT(decode_error(Ktx2{37, 4096, 4096, 999, 1, scheme}.with({flat})),
                HasSubstr("limit"));
  }
}

TEST(Ktx2, ObeysOrientationSwizzleAndPremultiplication) {
  const std::string metadata = ktx_entry("KTXorientation", "ld") + ktx_entry("KTXswizzle", "a0r1");
  const std::string file = Ktx2{.width = 2, .metadata = metadata}.with({"\1\2\3\4\5\6\7\x08"});
  EXPECT_EQ(decode(file), row_of({{8, 0, 5, 255}, {4, 0, 1, 255}}));
  EXPECT_THAT(header_of(file), FieldsAre("image/ktx2", 2, 1, false, false));
  // 124 is the sRGB code for a fifth of white.
  EXPECT_EQ(
      decode(Ktx2{.format = 43, .transfer = 2, .premultiplied = true}.with({"\x7C\0\0\x33"s})),
      row_of({{255, 0, 0, 51}}));
  EXPECT_THAT(decode_error(Ktx2{.metadata = ktx_entry("KTXswizzle", "xyzw")}.with({"abcd"})),
              HasSubstr("KTXswizzle must be"));
  expect_damage_is_survived(file);
}

TEST(Ktx2, UnfoldsACubeWithoutMirroringIt) {
  // Each texel holds the direction in which Vulkan finds it.
  constexpr uint32_t side = 32;
  std::string faces;
  for (uint32_t i = 0; i < 6 * side * side; ++i) {
    const float s = (i % side + 0.5F) * 2 / side - 1;
    const float t = (static_cast<float>(i / side % side) + 0.5F) * 2 / side - 1;
    const glm::vec3 directions[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t},
                                    {s, -1, -t}, {s, -t, 1},  {-s, -t, -1}};
    faces += as_text(bytes_of(glm::normalize(directions[i / (side * side)])));
  }
  const Image sky = decode(Ktx2{106, side, side, 0, 6}.with({faces}));
  ASSERT_THAT(sky, FieldsAre(4 * side, 2 * side, PixelFormat::rgba32f, testing::_));
  for (uint32_t i = 0; i < sky.width * sky.height; ++i) {
    const uint32_t x = i % sky.width;
    const uint32_t y = i / sky.width;
    const float azimuth = ((x + 0.5F) / sky.width - 0.5F) * 2 * std::numbers::pi;
    const float polar = (y + 0.5F) / sky.height * std::numbers::pi;
    const glm::vec4 world(std::sin(polar) * std::cos(azimuth), std::cos(polar),
                          std::sin(polar) * std::sin(azimuth), 1);
    ASSERT_TRUE(is_near(sky.pixel(x, y), world * glm::vec4(1, 1, -1, 1), 0.03)) << x << " " << y;
  }
}

TEST(Ktx2, RefusesWhatItCannotRead) {
  EXPECT_EQ(decode_error(Ktx2{157}.with({""})), "KTX 2: ASTC compression is not supported");
  EXPECT_EQ(decode_error(Ktx2{98}.with({""})), "KTX 2: Vulkan format 98 is not supported");
  EXPECT_THAT(decode_error(Ktx2{.scheme = 9}.with({""})), HasSubstr("scheme 9"));
  EXPECT_THAT(decode_error(Ktx2{.width = 2, .faces = 6}.with({""})), HasSubstr("must be square"));
  EXPECT_THAT(decode_error(Ktx2{37, 9000, 9000}.with({""})), HasSubstr("cannot hold"));
}

TEST(Ktx, ReadsEverySampleOrNamesItsCompression) {
  SKIP_WITHOUT_SAMPLE_DATA();
  for (const auto& entry : std::filesystem::recursive_directory_iterator(sample_data() / "ktx")) {
    if (!entry.path().extension().string().starts_with(".ktx")) continue;
    EXPECT_THAT(error_of([&] { decode_levels(read_file(entry).span()); }),
                testing::MatchesRegex("no error|KTX 2: (ASTC|ETC2) compression is not supported"))
        << entry;
  }
  EXPECT_TRUE(read_image(sample_data() / "ktx/khronos/orient-up-metadata-u.ktx2") ==
              read_image(sample_data() / "ktx/khronos/orient-down-metadata-u.ktx2"));
}

TEST(Levels, OfAPlainImageAreJustThatImage) {
  const Image image = noise_image(4, 4);
  EXPECT_THAT(levels_of(encode(image, ImageFileType::png)), ElementsAre(image));
}

TEST(Ktx2Colour, LinearBytesAreNotTakenForSrgb) {
  const auto red = [](uint8_t transfer, ColorSpace use) {
    const std::string file = Ktx2{.transfer = transfer}.with({"\x80\x80\x80\xFF"});
    const Image level = decode_levels(std::as_bytes(std::span(file)), use).front();
    return std::lround(255 * convert_image(level, PixelFormat::rgba8, use).pixel(0, 0).r);
  };
  EXPECT_EQ(red(1, ColorSpace::srgb), 188);
  EXPECT_EQ(red(1, ColorSpace::linear), 128);
  EXPECT_EQ(red(2, ColorSpace::srgb), 128);
}

}  // namespace
}  // namespace diorama::test
