// The formats of 4×4 blocks: BC1 to BC7, and Basis Universal's two.

#include <cmath>

#include <libdeflate.h>

#include "image/convert.hpp"
#include "image/mips.hpp"
#include "image/resize.hpp"
#include "support/files.hpp"
#include "texture_files.hpp"

namespace diorama::test {
namespace {

using testing::FieldsAre;
using testing::HasSubstr;

Image to_bc7(const Image& image) {
  return convert_image(image, PixelFormat::bc7, ColorSpace::srgb);
}
Image to_bytes(const Image& image) {
  return convert_image(image, PixelFormat::rgba8, ColorSpace::srgb);
}

/// In decibels, with any error in alpha added to that of the three colour channels.
double psnr(const Image& image, const Image& decoded) {
  double sum = 0.0;
  for (size_t i = 0; i < image.pixels.size(); ++i) {
    const int error =
        std::to_integer<int>(image.pixels[i]) - std::to_integer<int>(decoded.pixels[i]);
    sum += error * error;
  }
  return 10 * std::log10(255.0 * 255 * 3 * image.width * image.height / sum);
}

double psnr_through_bc7(const Image& image) { return psnr(image, to_bytes(to_bc7(image))); }

template <class ColorAt>
Image paint(uint32_t width, uint32_t height, const ColorAt& color_at) {
  return build_image<Rgba8>(width, height, [&](std::span<Rgba8> pixels) {
    for (uint32_t i = 0; i < pixels.size(); ++i) pixels[i] = color_at(i % width, i / width);
  });
}

TEST(Bc7, DecodesRandomBlocksOfEveryModeAsPillowDoes) {
  // CRC-32 of what Pillow 9.4 decodes from the same blocks.
  constexpr std::array checksums = {0x8efaad17U, 0x8fa92f82U, 0x4e65608cU, 0x641214b7U,
                                    0xa165345eU, 0xcc3dea99U, 0x910dbf7bU, 0x5396886dU};
  for (uint32_t mode = 0; mode < checksums.size(); ++mode) {
    std::mt19937 random(mode);
    std::vector<std::byte> blocks(128 * 128);
    for (size_t i = 0; i < blocks.size(); ++i) {
      blocks[i] = static_cast<std::byte>(i % 16 == 0 ? (random() * 2 + 1) << mode : random());
    }
    const Image image = to_bytes({128, 128, PixelFormat::bc7, blocks});
    EXPECT_EQ(libdeflate_crc32(0, image.pixels.data(), image.pixels.size()), checksums[mode])
        << mode;
  }
}

TEST(Bc7, DecodesTheReservedModeAsTransparentBlack) {
  EXPECT_EQ(to_bytes({3, 2, PixelFormat::bc7, std::vector<std::byte>(16)}),
            flat_image(3, 2, Rgba8(0)));
}

TEST(Bc7, KeepsEveryFlatColorExactly) {
  const Image image = paint(1024, 4, [](uint32_t x, uint32_t) {
    return Rgba8(x / 4, 255 - x / 4, x / 4 * 7, x / 4 * 13);
  });
  EXPECT_TRUE(to_bytes(to_bc7(image)) == image);
}

TEST(Bc7, KeepsOpaqueAndClearPixelsExactly) {
  std::mt19937 random(1);
  for (const uint32_t contrast : {2, 16, 256}) {
    const Image image = paint(256, 64, [&](uint32_t x, uint32_t) {
      const std::array<uint64_t, 4> alphas = {255, 255 * (random() % 2), 255 - random() % contrast,
                                              random() % contrast};
      const uint64_t alpha = alphas[x < 64 ? x / 16 : random() % 4];
      return Rgba8{random() % contrast, random() % contrast, random() % contrast, alpha};
    });
    const Image decoded = to_bytes(to_bc7(image));
    for (size_t i = 0; i < pixels_of<Rgba8>(image).size(); ++i) {
      const int alpha = pixels_of<Rgba8>(image)[i].a;
      if (alpha % 255 != 0) continue;
      ASSERT_EQ(pixels_of<Rgba8>(decoded)[i].a, alpha) << i;
    }
  }
}

TEST(Bc7, FollowsColorsThatLieOnNoSingleLine) {
  const auto two_ramps = [](uint32_t x, uint32_t y) {
    return x % 4 < 2 ? Rgba8(y % 4 * 60, y % 4 * 30, 0, 255)
                     : Rgba8(200, y % 4 * 20, 250 - y % 4 * 70, 255);
  };
  const auto normals = [](uint32_t x, uint32_t y) {
    return Rgba8(128 + 100 * std::sin(x / 3.0), 128 + 100 * std::sin(y / 3.0), 230, 255);
  };
  const auto leaves = [](uint32_t x, uint32_t y) {
    return Rgba8(x, 60 + 2 * x, 30, (x * x + y * y) % 7 < 3 ? 255 : 0);
  };
  EXPECT_GT(psnr_through_bc7(paint(64, 64, two_ramps)), 44.0);
  EXPECT_GT(psnr_through_bc7(paint(64, 64, normals)), 40.0);
  EXPECT_GT(psnr_through_bc7(paint(64, 64, leaves)), 48.0);
}

TEST(Bc7, ReachesFortyDecibelsOnRealTextures) {
  SKIP_WITHOUT_SAMPLE_DATA();
  for (const auto& entry :
       std::filesystem::directory_iterator(sample_data() / "khronos/WaterBottle/glTF")) {
    if (entry.path().extension() != ".png") continue;
    EXPECT_GT(psnr_through_bc7(read_image(entry)), 40.0) << entry;
  }
}

TEST(Bc7, EncodesABlockAlikeWhateverSurroundsIt) {
  const Image noise = noise_image(256, 64);
  const Image whole = to_bc7(noise);
  for (const uint32_t block : {0, 5, 300, 1023}) {
    const Image alone = to_bc7(paint(4, 4, [&](uint32_t x, uint32_t y) {
      return pixels_of<Rgba8>(noise)[(block / 64 * 4 + y) * 256 + block % 64 * 4 + x];
    }));
    EXPECT_EQ(alone.pixels, whole.pixels.slice(16 * block, 16));
  }
}

TEST(Bc7, HoldsImagesOfAnySize) {
  for (const auto& [width, height, blocks] :
       {std::array<uint32_t, 3>{1, 1, 1}, {5, 3, 2}, {9, 14, 12}}) {
    const Image image = paint(width, height, [](uint32_t x, uint32_t y) {
      return Rgba8(5 * (x + y), 100, 200 - 5 * (x + y), 255);
    });
    const Image compressed = to_bc7(image);
    EXPECT_EQ(compressed.pixels.size(), 16 * blocks);
    EXPECT_LT(largest_difference(compressed, image), 3.5F / 255);
    EXPECT_EQ(largest_difference(compressed, to_bytes(compressed)), 0.0F);
    EXPECT_EQ(decode(encode(compressed, ImageFileType::png)), to_bytes(compressed));
  }
  EXPECT_THAT(error_of([] { validate({5, 5, PixelFormat::bc7, std::vector<std::byte>(16)}); }),
              HasSubstr("needs 64 bytes"));
}

TEST(Bc7, StaysCompressedThroughFilters) {
  std::vector levels = {to_bc7(noise_image(20, 9))};
  std::vector plain = {to_bytes(levels[0])};
  complete_mips(levels, {});
  complete_mips(plain, {});
  ASSERT_EQ(levels.size(), 5);
  for (size_t i = 1; i < levels.size(); ++i) EXPECT_EQ(levels[i], to_bc7(plain[i]));
  EXPECT_EQ(next_mip(levels[0], {}), levels[1]);
  EXPECT_EQ(resize(levels[0], 7, 7, {}), to_bc7(resize(plain[0], 7, 7, {})));
}

Image decode_dds_block(const std::string& code, uint32_t width, const std::string& block) {
  return decode(Dds{.width = width, .code = code}.with(block));
}

TEST(Bc1, HasFourColorsOrThreeAndAClearOne) {
  const std::string indices = "\xE4...";
  EXPECT_EQ(decode_dds_block("DXT1", 4, fields<uint16_t>({0xF800, 0x001F}) + indices),
            row_of({{255, 0, 0, 255}, {0, 0, 255, 255}, {170, 0, 85, 255}, {85, 0, 170, 255}}));
  const std::string ascending = fields<uint16_t>({0, 0x0400}) + indices;
  EXPECT_EQ(decode_dds_block("DXT1", 4, ascending),
            row_of({{0, 0, 0, 255}, {0, 130, 0, 255}, {0, 65, 0, 255}, Rgba8(0)}));
  EXPECT_EQ(decode(Ktx2{131, 4}.with({ascending})).pixel(3, 0), glm::vec4(0, 0, 0, 1));
}

TEST(Bc2AndBc3, AlwaysHaveFourColorsAndTheirOwnAlpha) {
  const std::string colors = fields<uint16_t>({0, 0xF800, 0xFFFF, 0xFFFF});
  EXPECT_EQ(decode_dds_block("DXT3", 2, "\x31......." + colors),
            row_of({{170, 0, 0, 17}, {170, 0, 0, 51}}));
  const std::string alphas = BitWriter().put({80, 10}, 8).put({2, 7}, 3).put({0, 0}, 21).bytes();
  EXPECT_EQ(decode_dds_block("DXT5", 2, alphas + colors),
            row_of({{170, 0, 0, 70}, {170, 0, 0, 20}}));
}

TEST(Bc4, IsGreyWithOrWithoutASign) {
  const std::string ascending =
      BitWriter().put({10, 60}, 8).put({2, 6, 7}, 3).put({0, 0, 0}, 13).bytes();
  EXPECT_EQ(decode_dds_block("ATI1", 3, ascending),
            row_of({{20, 20, 20, 255}, {0, 0, 0, 255}, Rgba8(255)}));
  const std::string extremes =
      BitWriter().put({0x7F, 0x80}, 8).put({0, 1, 2}, 3).put({0, 0, 0}, 13).bytes();
  EXPECT_EQ(decode_dds_block("BC4S", 3, extremes),
            row_of({Rgba8(255), {0, 0, 0, 255}, {219, 219, 219, 255}}));
}

TEST(Bc5, CompletesAUnitNormal) {
  // 204 stands for 0.6, so Z is 0.8.
  const Image normal = decode_dds_block("ATI2", 1, fields<uint64_t>({204, 128}));
  EXPECT_TRUE(is_near(normal.pixel(0, 0), {0.8, 0.5, 0.9, 1}, 1.0 / 255));
}

TEST(Bc6h, DecodesRandomBlocksAsMesaDoes) {
  // CRC-32 of the floats that Mesa's llvmpipe decodes from the same blocks, unsigned and signed.
  for (const auto& [format, checksum] : {std::pair(95U, 0x9ed58008U), {96U, 0xa9eed26eU}}) {
    std::mt19937 random(1);
    std::string blocks(256 * 256, '\0');
    std::ranges::generate(blocks, std::ref(random));
    const Image image = decode(Dds{256, 256}.with(dx10(format) + blocks));
    EXPECT_EQ(libdeflate_crc32(0, image.pixels.data(), image.pixels.size()), checksum);
  }
}

std::string uastc_file(const BitWriter& bits, uint32_t height = 1, uint8_t channels = 3) {
  return Ktx2{.format = 0, .width = 4, .height = height, .model = 166, .channels = {channels}}.with(
      {bits.block()});
}

TEST(Uastc, ReadsSolidBlocksAndEveryUseOfChannels) {
  const BitWriter solid = BitWriter().put({0x17}, 5).put({128, 2, 3, 127}, 8);
  EXPECT_EQ(decode(uastc_file(solid)), flat_image(4, 1, {128, 2, 3, 127}));
  EXPECT_EQ(decode(uastc_file(solid, 1, 0)), flat_image(4, 1, {128, 2, 3, 255}));
  EXPECT_EQ(decode(uastc_file(solid, 1, 5)), flat_image(4, 1, {128, 127, 255, 255}));
  EXPECT_THAT(header_of(uastc_file(solid, 4, 0)), FieldsAre("image/ktx2", 4, 4, false, true));
  EXPECT_THAT(header_of(uastc_file(solid, 3)), FieldsAre("image/ktx2", 4, 3, true, false));
}

TEST(Uastc, ReadsSubsetsWithDigitsInTheirEndpoints) {
  // Mode 4 with the pattern of two columns each. The colours are from the specification's table.
  BitWriter bits;
  bits.put({0x13}, 5).put({0}, 15).put({0}, 5).put({4, 1 * 5, 2, 3 * 25}, 7);
  bits.put({2, 1, 4, 0, 6, 3, 2, 5, 0, 1, 7, 1}, 3).put({0}, 1).put({3}, 2).put({0}, 1).put({3}, 2);
  EXPECT_EQ(
      decode(uastc_file(bits)),
      row_of({{58, 65, 104, 255}, {255, 0, 223, 255}, {45, 0, 158, 255}, {190, 255, 236, 255}}));
  expect_damage_is_survived(uastc_file(bits));
}

TEST(Uastc, ReadsASecondPlaneOfWeights) {
  BitWriter bits;  // Mode 17: grey and alpha.
  bits.put({0x25}, 6)
      .put({0}, 23)
      .put({0, 255, 200, 100}, 8)
      .put({0, 0}, 1)
      .put({3, 0, 0, 3, 1, 2}, 2);
  EXPECT_EQ(decode(uastc_file(bits)),
            row_of({{0, 0, 0, 200}, {255, 255, 255, 200}, {0, 0, 0, 100}, {84, 84, 84, 133}}));
}

TEST(Uastc, RefusesBlocksThatAreNotValid) {
  EXPECT_THAT(decode_error(uastc_file(BitWriter().put({0x45}, 7))),
              HasSubstr("mode that does not"));
  EXPECT_THAT(decode_error(uastc_file(BitWriter().put({0x13}, 20).put({30}, 5))),
              HasSubstr("pattern"));
}

/// The codebooks hold the colours (132, 132, 132) and (255, 0, 132), both with the steps 5 and 17;
/// and selectors that are all 2, or run from 0 to 3 along each row.
std::string etc1s_file(uint32_t width, const BitWriter& slice, bool has_alpha = false) {
  BitWriter endpoints;
  endpoints.put_flat_code(5).put_flat_code(5).put_flat_code(5).put_flat_code(3).put({0}, 1);
  endpoints.put_symbols({1}, 3)
      .put_symbols({0, 0, 0}, 5)
      .put_symbols({0}, 3)
      .put_symbols({15, 16, 0}, 5);
  BitWriter selectors;
  selectors.put({0}, 3)
      .put_flat_code(8)
      .put({0xAAAAAAAA}, 32)
      .put_symbols({0x4E, 0x4E, 0x4E, 0x4E}, 8);
  BitWriter codes;
  codes.put_flat_code(9).put_flat_code(2).put_flat_code(3).put_flat_code(6).put({2}, 13);
  const size_t size = slice.bytes().size();
  Ktx2 ktx{.format = 0, .width = width, .scheme = 1, .model = 163};
  if (has_alpha) ktx.channels.push_back(15);
  ktx.global_data =
      fields<uint16_t>({2, 2}) +
      fields<uint32_t>({endpoints.bytes().size(), selectors.bytes().size(), codes.bytes().size(), 0,
                        0, 0, size, 0, has_alpha ? size : 0}) +
      endpoints.bytes() + selectors.bytes() + codes.bytes();
  return ktx.with({slice.bytes()});
}

TEST(Etc1s, ReadsCodebooksPredictionsHistoryAndRuns) {
  BitWriter slice;
  slice.put_symbols({3 | 3 << 2}, 9);             // Two blocks that step to their colour.
  slice.put_symbols({0}, 2).put_symbols({0}, 3);  // The first colour and selectors.
  slice.put_symbols({1}, 2).put_symbols({1}, 3);  // The second of each.
  slice.put_symbols({0}, 9).put_symbols({3}, 3);  // Colours from the left; selectors from history.
  slice.put_symbols({4}, 3).put_symbols({0}, 6);  // Those selectors three times more.
  slice.put_symbols({256}, 9).put({0}, 5);        // The last predictions again.
  std::vector<Rgba8> row(4, {137, 137, 137, 255});
  for (int block = 1; block < 6; ++block) {
    row.insert(row.end(),
               {{238, 0, 115, 255}, {250, 0, 127, 255}, {255, 5, 137, 255}, {255, 17, 149, 255}});
  }
  EXPECT_EQ(decode(etc1s_file(24, slice)), row_of(row));
  for (Rgba8& pixel : row) pixel.a = pixel.g;
  EXPECT_EQ(decode(etc1s_file(24, slice, true)), row_of(row));
  EXPECT_THAT(decode_error(etc1s_file(32768, slice)), HasSubstr("ends too soon"));
  expect_damage_is_survived(etc1s_file(24, slice, true));
}

TEST(Etc1s, RefusesReferencesToNothing) {
  EXPECT_THAT(decode_error(etc1s_file(4, BitWriter().put_symbols({1}, 9))),
              HasSubstr("outside the image"));
  EXPECT_THAT(decode_error(etc1s_file(
                  4, BitWriter().put_symbols({3}, 9).put_symbols({0}, 2).put_symbols({7}, 3))),
              HasSubstr("selectors that do not exist"));
}

TEST(Basis, AgreesWithTheUncompressedSample) {
  SKIP_WITHOUT_SAMPLE_DATA();
  const std::filesystem::path folder = sample_data() / "ktx/khronos";
  const Image original = read_image(folder / "color_grid_zstd.ktx2");
  EXPECT_GT(psnr(original, read_image(folder / "color_grid_uastc_zstd.ktx2")), 45.0);
  EXPECT_GT(psnr(original, read_image(folder / "color_grid_basis.ktx2")), 32.0);
}

}  // namespace
}  // namespace diorama::test
