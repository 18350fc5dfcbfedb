#include <cmath>

#include <libdeflate.h>

#include "image/convert.hpp"
#include "image/mips.hpp"
#include "image/resize.hpp"
#include "images.hpp"
#include "support/files.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

Image to_bc7(const Image& image) {
  return convert_image(image, PixelFormat::bc7, ColorSpace::srgb);
}
Image to_bytes(const Image& image) {
  return convert_image(image, PixelFormat::rgba8, ColorSpace::srgb);
}

/// In decibels, with any error in alpha added to that of the three colour channels.
double psnr_through_bc7(const Image& image) {
  const Image decoded = to_bytes(to_bc7(image));
  double sum = 0.0;
  for (size_t i = 0; i < image.pixels.size(); ++i) {
    const int error =
        std::to_integer<int>(image.pixels[i]) - std::to_integer<int>(decoded.pixels[i]);
    sum += error * error;
  }
  return 10 * std::log10(255.0 * 255 * 3 * image.width * image.height / sum);
}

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

}  // namespace
}  // namespace diorama::test
