#include <limits>

#include "image/convert.hpp"
#include "image/mips.hpp"
#include "image/resize.hpp"
#include "images.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

/// Splits each pixel into equal cells, so many that a target pixel covers whole cells.
Image reference_shrink(const Image& image, uint32_t width, uint32_t height,
                       bool alpha_is_coverage) {
  std::vector sums(size_t{width} * height, glm::dvec4(0.0));
  for (uint32_t y = 0; y < image.height * height; ++y) {
    for (uint32_t x = 0; x < image.width * width; ++x) {
      glm::dvec4 cell = image.pixel(x / width, y / height);
      if (alpha_is_coverage) cell *= glm::dvec4(cell.a, cell.a, cell.a, 1.0);
      sums[y / image.height * width + x / image.width] += cell;
    }
  }
  const double cells = image.width * image.height;
  std::vector<Rgba32f> pixels;
  pixels.reserve(sums.size());
  for (const glm::dvec4& sum : sums) {
    pixels.emplace_back(glm::dvec3(sum) / (alpha_is_coverage ? sum.a : cells), sum.a / cells);
  }
  return image_of(width, height, pixels);
}

Image reference_mip(const Image& image, bool alpha_is_coverage) {
  return reference_shrink(image, std::max(image.width / 2, 1U), std::max(image.height / 2, 1U),
                          alpha_is_coverage);
}

TEST(Mips, AverageTheCoveredAreaInLinearLight) {
  for (const auto& [width, height] : {std::pair(22, 6), {7, 5}, {8, 3}, {3, 8}, {1, 6}, {9, 1}}) {
    for (const ColorSpace space : {ColorSpace::linear, ColorSpace::srgb}) {
      for (const bool coverage : {false, true}) {
        SCOPED_TRACE(testing::Message() << width << "x" << height << ", coverage " << coverage);
        const Image bytes = noise_image(width, height);
        const Image floats = convert_image(bytes, PixelFormat::rgba32f, space);
        const Image expected = reference_mip(floats, coverage);
        EXPECT_LT(largest_difference(next_mip(floats, {space, coverage}), expected), 1e-5F);
        EXPECT_LT(largest_difference(next_mip(bytes, {space, coverage}),
                                     convert_image(expected, PixelFormat::rgba8, space)),
                  1.5F / 255);
      }
    }
  }
}

TEST(Mips, BlackAndWhiteMakeHalfTheLight) {
  const Image checker = image_of<Rgba8>(2, 2, {Rgba8(0), Rgba8(255), Rgba8(255), Rgba8(0)});
  EXPECT_EQ(next_mip(checker, {ColorSpace::srgb}), flat_image(1, 1, {188, 188, 188, 128}));
  EXPECT_EQ(next_mip(checker, {ColorSpace::linear}), flat_image(1, 1, Rgba8(128)));
  EXPECT_EQ(next_mip(checker, {ColorSpace::srgb, true}), flat_image(1, 1, {255, 255, 255, 128}));
}

TEST(Mips, KeepEveryFlatColorExactly) {
  for (int code = 0; code < 256; ++code) {
    for (const ColorSpace space : {ColorSpace::linear, ColorSpace::srgb}) {
      std::vector levels = {flat_image(14, 6, {code, 255 - code, code, code})};
      complete_mips(levels, {space, true});
      EXPECT_EQ(levels.back(), flat_image(1, 1, {code, 255 - code, code, code})) << code;
    }
  }
}

TEST(Mips, DoNotDriftAlongALongChain) {
  std::vector levels = {noise_image(1024, 1024)};
  complete_mips(levels, {});
  EXPECT_TRUE(is_near(levels.back().pixel(0, 0), glm::vec4(0.5F), 0.6 / 255));
}

TEST(Mips, EndAtOnePixel) {
  std::vector levels = {noise_image(21, 4), noise_image(10, 2)};
  complete_mips(levels, {});
  std::vector<std::pair<int, int>> sizes;
  sizes.reserve(levels.size());
  for (const Image& level : levels) sizes.emplace_back(level.width, level.height);
  EXPECT_EQ(sizes, (decltype(sizes){{21, 4}, {10, 2}, {5, 1}, {2, 1}, {1, 1}}));
  EXPECT_EQ(levels[1], noise_image(10, 2));
  EXPECT_EQ(mip_level_count(21, 4), 5);
  EXPECT_EQ(mip_level_count(1, 1), 1);
  EXPECT_EQ(mip_level_count(1, 2048), 12);
}

TEST(Convert, BytesSurviveATripThroughFloats) {
  const Image image = noise_image(300, 200);
  for (const ColorSpace space : {ColorSpace::linear, ColorSpace::srgb}) {
    const Image floats = convert_image(image, PixelFormat::rgba32f, space);
    EXPECT_TRUE(convert_image(floats, PixelFormat::rgba8, space) == image);
  }
}

TEST(Convert, EncodesColorButNotAlphaAndClamps) {
  using Limits = std::numeric_limits<float>;
  const Image floats = image_of<Rgba32f>(
      2, 1, {{0.18, 0.001, 1, 0.2}, {-1, Limits::infinity(), Limits::quiet_NaN(), 7}});
  EXPECT_EQ(convert_image(floats, PixelFormat::rgba8, ColorSpace::srgb),
            image_of<Rgba8>(2, 1, {{118, 3, 255, 51}, {0, 255, 0, 255}}));
}

TEST(Convert, SharesPixelsThatNeedNoChange) {
  const Image image = noise_image(2, 2);
  EXPECT_EQ(convert_image(image, PixelFormat::rgba8, ColorSpace::srgb).pixels.data(),
            image.pixels.data());
}

TEST(Image, RefusesReadsOutsideItsPixels) {
  Image image = noise_image(2, 2);
  EXPECT_THAT(error_of([&] { image.pixel(2, 0); }), HasSubstr("outside"));
  image.height = 3;
  EXPECT_THAT(error_of([&] { image.pixel(0, 2); }), HasSubstr("needs 24 bytes"));
  EXPECT_THAT(error_of([&] { next_mip(image, {}); }), HasSubstr("needs 24 bytes"));
  EXPECT_THAT(error_of([] { validate(Image()); }), HasSubstr("no pixels"));
}

TEST(Resize, ShrinksByAveragingAreas) {
  const Image image = noise_image(23, 17);
  for (const bool coverage : {false, true}) {
    EXPECT_LT(largest_difference(resize(image, 7, 11, {.alpha_is_coverage = coverage}),
                                 reference_shrink(image, 7, 11, coverage)),
              0.6F / 255);
  }
}

TEST(Resize, GrowsByInterpolatingBetweenPixelCentres) {
  EXPECT_EQ(resize(image_of<Rgba32f>(2, 1, {Rgba32f(0), Rgba32f(8)}), 4, 1, {}),
            image_of<Rgba32f>(4, 1, {Rgba32f(0), Rgba32f(2), Rgba32f(6), Rgba32f(8)}));
}

TEST(Resize, AveragesLightAndKeepsTheColorsOfClearAreas) {
  const Image image = image_of<Rgba8>(2, 1, {{0, 0, 0, 0}, {255, 255, 255, 0}});
  EXPECT_EQ(resize(image, 1, 3, {ColorSpace::srgb, true}), flat_image(1, 3, {188, 188, 188, 0}));
  EXPECT_THAT(error_of([&] { resize(image, 0, 3, {}); }), HasSubstr("no pixels"));
}

}  // namespace
}  // namespace diorama::test
