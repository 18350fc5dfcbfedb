// Radiance HDR and OpenEXR. The files are spelled out from the formats' descriptions.

#include <map>

#include "images.hpp"
#include "support/files.hpp"

namespace diorama::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

std::string radiance_file(const std::string& resolution, const std::string& pixels) {
  return "#?RADIANCE\n# A comment\nFORMAT=32-bit_rle_rgbe\n\n" + resolution + "\n" + pixels;
}

/// Eight pixels: red is one run, green is literal, and blue has one of each.
const std::string scanline_with_runs =
    "\2\2\0\x08"
    "\x88\x80"
    "\x08\0\x10\x20\x30\x40\x50\x60\x70"
    "\x86\0\x02\x40\xC0"
    "\x88\x81"s;

TEST(Radiance, ScalesMantissasByTheSharedExponent) {
  EXPECT_EQ(decode(radiance_file("-Y 1 +X 3", "\x80\x40\x20\x81\xC0\0\0\x92\x80\0\0\0"s)),
            image_of<Rgba32f>(3, 1, {{1, 0.5, 0.25, 1}, {196608, 0, 0, 1}, {0, 0, 0, 1}}));
}

TEST(Radiance, ExpandsRuns) {
  const Image image = decode(radiance_file("-Y 1 +X 8", scanline_with_runs));
  EXPECT_EQ(image.pixel(1, 0), glm::vec4(1, 0.125, 0, 1));
  EXPECT_EQ(image.pixel(7, 0), glm::vec4(1, 0.875, 1.5, 1));
}

TEST(Radiance, HonoursEveryOrientation) {
  const auto reds = [](const std::string& resolution) {
    const Image image =
        decode(radiance_file(resolution, "\1\0\0\x88\2\0\0\x88\3\0\0\x88\4\0\0\x88"s));
    return glm::vec4(image.pixel(0, 0).r, image.pixel(1, 0).r, image.pixel(0, 1).r,
                     image.pixel(1, 1).r);
  };
  EXPECT_EQ(reds("-Y 2 +X 2"), glm::vec4(1, 2, 3, 4));
  EXPECT_EQ(reds("+Y 2 +X 2"), glm::vec4(3, 4, 1, 2));
  EXPECT_EQ(reds("-Y 2 -X 2"), glm::vec4(2, 1, 4, 3));
  EXPECT_EQ(reds("+X 2 +Y 2"), glm::vec4(2, 4, 1, 3));
}

TEST(Radiance, SurvivesDamage) {
  EXPECT_THAT(decode_error(radiance_file("-Y 9000 +X 9000", "")), HasSubstr("cannot hold"));
  EXPECT_THAT(decode_error(radiance_file("-Y -1 +X 1", "")), HasSubstr("resolution"));
  EXPECT_THAT(decode_error(radiance_file("-Y 1 +Y 1", "")), HasSubstr("resolution"));
  EXPECT_THAT(decode_error(radiance_file("-Y 1 +X 8", "\2\2\0\x08\x89\1"s)), HasSubstr("run"));
  expect_damage_is_survived(radiance_file("-Y 2 +X 8", scanline_with_runs + scanline_with_runs));
}

template <class... Values>
std::string raw(const Values&... values) {
  return (std::string(as_text(bytes_of(values))) + ...);
}

/// One uncompressed pixel of floats, placed at (5, -3).
std::string exr_file(const std::map<std::string, float>& channels, int32_t claimed_width = 1,
                     const glm::ivec4& display = {5, -3, 5, -3},
                     const std::string& primaries = "") {
  std::string list;
  std::string values;
  for (const auto& [name, value] : channels) {
    list += name + '\0' + raw(2, 0, 1, 1);
    values += raw(value);
  }
  std::string file = raw(20000630, 2);
  const auto add = [&](const std::string& name, const std::string& type, const std::string& value) {
    file += name + '\0' + type + '\0' + raw(static_cast<int32_t>(value.size())) + value;
  };
  add("channels", "chlist", list + '\0');
  add("comments", "string", "text");
  add("compression", "compression", "\0"s);
  add("dataWindow", "box2i", raw(5, -3, 4 + claimed_width, -3));
  add("displayWindow", "box2i", raw(display));
  if (!primaries.empty()) add("chromaticities", "chromaticities", primaries);
  add("lineOrder", "lineOrder", "\0"s);
  add("pixelAspectRatio", "float", raw(1.0F));
  add("screenWindowCenter", "v2f", raw(0.0F, 0.0F));
  add("screenWindowWidth", "float", raw(1.0F));
  file += '\0';
  return file + raw(uint64_t{file.size() + 8}, -3, static_cast<int32_t>(values.size())) + values;
}

glm::vec4 exr_pixel(const std::map<std::string, float>& channels) {
  return decode(exr_file(channels)).pixel(0, 0);
}

TEST(Exr, KeepsValuesBeyondHalfFloats) {
  EXPECT_EQ(exr_pixel({{"R", 1e6F}, {"G", 0.1F}, {"B", -2}}), glm::vec4(1e6F, 0.1F, -2, 1));
}

TEST(Exr, FindsColorInGreyAndLayeredFiles) {
  EXPECT_EQ(exr_pixel({{"Y", 3}}), glm::vec4(3, 3, 3, 1));
  EXPECT_EQ(exr_pixel({{"view.R", 1}, {"view.G", 2}, {"view.B", 3}}), glm::vec4(1, 2, 3, 1));
  EXPECT_EQ(decode_error(exr_file({{"Z", 1}})), "OpenEXR: there are no colour channels");
}

TEST(Exr, PlacesItsDataWithinTheDisplayWindow) {
  const Image image = decode(exr_file({{"Y", 3}}, 1, {3, -4, 6, -3}));
  ASSERT_EQ(std::pair(image.width, image.height), std::pair(4U, 2U));
  EXPECT_EQ(image.pixel(2, 1), glm::vec4(3, 3, 3, 1));
  EXPECT_EQ(image.pixel(1, 1), glm::vec4(0));
}

TEST(Exr, ConvertsItsPrimaries) {
  const std::string acescg = raw(0.713F, 0.293F, 0.165F, 0.83F, 0.128F, 0.044F, 0.32168F, 0.33767F);
  const Image red = decode(exr_file({{"R", 1}, {"G", 0}, {"B", 0}}, 1, {5, -3, 5, -3}, acescg));
  EXPECT_TRUE(
      is_near(red.pixel(0, 0), {1.7051, -0.1303, -0.024, 1}, 1e-3));  // The Academy's matrix.
}

TEST(Exr, HoldsPremultipliedAlpha) {
  EXPECT_EQ(exr_pixel({{"R", 1}, {"G", 2}, {"B", 3}, {"A", 0.5}}), glm::vec4(2, 4, 6, 0.5));
  const Image image = image_of<Rgba32f>(1, 2, {{2, 4, 1e6, 0.5}, {0.1, 0.2, 0.3, 1}});
  EXPECT_EQ(decode(encode(image, ImageFileType::exr)), image);
}

TEST(Exr, HoldsLinearLight) {
  const Image image = decode(encode(flat_image(1, 1, {0, 188, 255, 255}), ImageFileType::exr));
  EXPECT_TRUE(is_near(image.pixel(0, 0), {0, 0.5029, 1, 1}, 1e-4));
}

TEST(Exr, SurvivesDamage) {
  EXPECT_THAT(decode_error(exr_file({{"Y", 1}}, 30000)), HasSubstr("cannot hold"));
  std::string file = exr_file({{"Y", 1}});
  expect_damage_is_survived(file);
  file.replace(file.find("text") - 4, 4, raw(INT32_MAX));
  EXPECT_EQ(decode_error(file), "OpenEXR: the data ends too soon");
  expect_damage_is_survived(encode(flat_image(9, 20, Rgba8(99)), ImageFileType::exr));
}

TEST(Environments, HaveABrighterSkyThanGround) {
  SKIP_WITHOUT_SAMPLE_DATA();
  for (const auto& [name, width] : {std::pair("sunset.exr", 512U), {"noon_grass_1k.hdr", 1024U}}) {
    const Image image = read_image(sample_data() / "environments" / name);
    ASSERT_EQ(image.width, width);
    ASSERT_EQ(image.height, width / 2);
    float sky = 0.0F;
    float ground = 0.0F;
    for (uint32_t x = 0; x < width; ++x) {
      sky += image.pixel(x, image.height / 8).b;
      ground += image.pixel(x, image.height * 7 / 8).b;
    }
    EXPECT_GT(ground, 0.0F) << name;
    EXPECT_GT(sky, 2 * ground) << name;
  }
}

}  // namespace
}  // namespace diorama::test
