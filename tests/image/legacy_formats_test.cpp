// TGA, BMP and GIF. The files are put together here, field by field.

#include <avif/avif.h>

#include "images.hpp"

namespace diorama::test {
namespace {

using namespace std::string_literals;
using testing::FieldsAre;
using testing::HasSubstr;

constexpr Rgba8 red(255, 0, 0, 255);
constexpr Rgba8 green(0, 255, 0, 255);
constexpr Rgba8 blue(0, 0, 255, 255);
constexpr Rgba8 black(0, 0, 0, 255);

Rgba8 grey(int level, int alpha = 255) { return Rgba8(level, level, level, alpha); }

struct Tga {
  uint8_t type;
  uint16_t width;
  uint16_t height;
  uint8_t bits;
  uint8_t descriptor = 0x20;
  std::string palette;  ///< Of 24 bits, for the indices from 5 on.

  std::string with(const std::string& pixels) const {
    return fields<uint8_t>({2, !palette.empty(), type}) +
           fields<uint16_t>({5, palette.size() / 3}) + fields<uint8_t>({24}) +
           fields<uint16_t>({0, 0, width, height}) + fields<uint8_t>({bits, descriptor}) + "id" +
           palette + pixels;
  }
};

TEST(Tga, ReadsEveryDepth) {
  EXPECT_EQ(decode(Tga{2, 1, 1, 24}.with("\1\2\3")), flat_image(1, 1, {3, 2, 1, 255}));
  EXPECT_EQ(decode(Tga{2, 1, 1, 32}.with("\1\2\3\4")), flat_image(1, 1, {3, 2, 1, 4}));
  EXPECT_EQ(decode(Tga{3, 1, 1, 8}.with("\7")), flat_image(1, 1, grey(7)));
  EXPECT_EQ(decode(Tga{3, 1, 1, 16}.with("\7\5")), flat_image(1, 1, grey(7, 5)));
  const std::string pixels = fields<uint16_t>({0xFC00, 0x03E0});
  EXPECT_EQ(decode(Tga{2, 2, 1, 15}.with(pixels)), row_of({red, green}));
  EXPECT_EQ(decode(Tga{2, 2, 1, 16}.with(pixels)), row_of({red, green}));
  EXPECT_EQ(decode(Tga{2, 2, 1, 16, 0x21}.with(pixels)), row_of({red, {0, 255, 0, 0}}));
}

TEST(Tga, TakesAnAlphaOfAllZerosForUnused) {
  EXPECT_EQ(decode(Tga{2, 1, 1, 32}.with("\1\2\3\0"s)), flat_image(1, 1, {3, 2, 1, 255}));
}

TEST(Tga, StartsInAnyCorner) {
  const auto starting_at = [](uint8_t corner) {
    return decode(Tga{3, 2, 2, 8, corner}.with("\1\2\3\4"));
  };
  EXPECT_EQ(starting_at(0x00), image_of<Rgba8>(2, 2, {grey(3), grey(4), grey(1), grey(2)}));
  EXPECT_EQ(starting_at(0x10), image_of<Rgba8>(2, 2, {grey(4), grey(3), grey(2), grey(1)}));
  EXPECT_EQ(starting_at(0x20), image_of<Rgba8>(2, 2, {grey(1), grey(2), grey(3), grey(4)}));
  EXPECT_EQ(starting_at(0x30), image_of<Rgba8>(2, 2, {grey(2), grey(1), grey(4), grey(3)}));
}

TEST(Tga, ReadsPalettesAndRunsAcrossRows) {
  const Tga tga{9, 2, 3, 8, 0x20, "\0\0\xFF\xFF\0\0"s};
  const std::string file = tga.with("\x83\5\1\6\5");
  EXPECT_EQ(decode(file), image_of<Rgba8>(2, 3, {red, red, red, red, blue, red}));
  EXPECT_THAT(header_of(file), FieldsAre("image/x-tga", 2, 3, false, false));
  EXPECT_EQ(decode_error(tga.with("\x85\4")), "TGA: colour 4 is not in the palette");
  EXPECT_EQ(decode_error(tga.with("\x86\5")), "TGA: a run passes the end of the image");
  EXPECT_THAT(decode_error(Tga{10, 9000, 9000, 24}.with("\xFF\1\2\3")), HasSubstr("cannot hold"));
  expect_damage_is_survived(file);
}

struct Bmp {
  int32_t width;
  int32_t height;
  uint16_t bits;
  uint32_t compression = 0;
  std::string table;  ///< The masks or the palette.
  uint32_t header_size = 40;

  std::string with(const std::string& pixels) const {
    std::string rest = table;
    rest.resize(std::max<size_t>(rest.size(), header_size - 40));
    return "BM" + fields<uint32_t>({0, 0, 54 + rest.size(), header_size}) +
           fields<int32_t>({width, height}) + fields<uint16_t>({1, bits}) +
           fields<uint32_t>({compression, 0, 0, 0, 0, 0}) + rest + pixels;
  }
};

std::string bmp_palette() { return fields<uint32_t>({0, 0xFF0000, 0x00FF00, 0x0000FF}); }

TEST(Bmp, ReadsPaddedRowsInEitherOrder) {
  const std::string rows = "\0\0\xFF.\xFF\0\0."s;
  EXPECT_EQ(decode(Bmp{1, 2, 24}.with(rows)), image_of<Rgba8>(1, 2, {blue, red}));
  EXPECT_EQ(decode(Bmp{1, -2, 24}.with(rows)), image_of<Rgba8>(1, 2, {red, blue}));
  EXPECT_THAT(header_of(Bmp{1, -2, 24}.with(rows)), FieldsAre("image/bmp", 1, 2, false, false));
}

TEST(Bmp, ReadsPalettesOfEveryDepth) {
  EXPECT_EQ(decode(Bmp{3, 1, 1, 0, bmp_palette()}.with("\xA0...")), row_of({red, black, red}));
  EXPECT_EQ(decode(Bmp{3, 1, 2, 0, bmp_palette()}.with("\x6C...")), row_of({red, green, blue}));
  EXPECT_EQ(decode(Bmp{3, 1, 4, 0, bmp_palette()}.with("\x12\x30..")), row_of({red, green, blue}));
  EXPECT_EQ(decode(Bmp{3, 1, 8, 0, bmp_palette()}.with("\1\2\3.")), row_of({red, green, blue}));
  const std::string os2 = "BM" + fields<uint32_t>({0, 0, 32, 12}) + fields<uint16_t>({2, 1, 1, 1}) +
                          "\xFF\0\0\0\xFF\0\x80..."s;
  EXPECT_EQ(decode(os2), row_of({green, blue}));
}

TEST(Bmp, ReadsBitFields) {
  const std::string pixels = fields<uint16_t>({0x03E0, 0x001F});
  EXPECT_EQ(decode(Bmp{2, 1, 16}.with(pixels)), row_of({green, blue}));
  EXPECT_EQ(decode(Bmp{2, 1, 16, 3, fields<uint32_t>({0xF800, 0x07E0, 0x001F})}.with(pixels)),
            row_of({{0, 125, 0, 255}, blue}));
  const std::string masks = fields<uint32_t>({0xFF000000, 0xFF0000, 0xFF00, 0xFF});
  EXPECT_EQ(decode(Bmp{1, 1, 32, 3, masks, 124}.with("\1\2\3\4")), row_of({{4, 3, 2, 1}}));
  EXPECT_EQ(decode(Bmp{1, 1, 32}.with("\1\2\3\0"s)), row_of({{3, 2, 1, 255}}));
  EXPECT_THAT(decode_error(Bmp{2, 1, 16, 3, fields<uint32_t>({5, 0, 0})}.with(pixels)),
              HasSubstr("mask 0x5 is not a run of bits"));
}

TEST(Bmp, ReadsRuns) {
  // A run, three literals, the end of the row, a skip of two, a run, and the end.
  const std::string bytes =
      Bmp{5, 2, 8, 1, bmp_palette()}.with("\2\1\0\3\2\3\1.\0\0\0\2\2\0\2\3\0\1"s);
  EXPECT_EQ(decode(bytes), image_of<Rgba8>(5, 2,
                                           {black, black, blue, blue, black,  //
                                            red, red, green, blue, red}));
  const std::string nibbles = Bmp{6, 1, 4, 2, bmp_palette()}.with("\3\x12\0\3\x31\x20\0\1"s);
  EXPECT_EQ(decode(nibbles), row_of({red, green, red, blue, red, green}));
  expect_damage_is_survived(bytes);
  expect_damage_is_survived(nibbles);
}

TEST(Bmp, RefusesWhatItCannotRead) {
  EXPECT_THAT(decode_error(Bmp{9000, 9000, 24}.with("abc")), HasSubstr("cannot hold"));
  EXPECT_THAT(decode_error(Bmp{-1, INT32_MIN, 24}.with("abc")), HasSubstr("over the limit"));
  EXPECT_THAT(decode_error(Bmp{1, 1, 0, 5}.with("abc")), HasSubstr("PNG inside a bitmap"));
  EXPECT_THAT(decode_error(Bmp{1, 1, 8}.with("abcd")), HasSubstr("palette is empty"));
}

TEST(Gif, ReadsTheFirstFrameWithItsTransparency) {
  // The frame is the lower row of the screen. Its codes of 3 bits are: clear, 0, 1, end.
  const std::string file =
      "GIF89a\2\0\2\0\x80\0\0\xFF\0\0\0\0\xFF"
      "\x21\xF9\4\1\0\0\1\0"
      ",\0\0\1\0\2\0\1\0\0\2\2\x44\x0A\0;"s;
  EXPECT_EQ(decode(file), image_of<Rgba8>(2, 2, {Rgba8(0), Rgba8(0), red, {0, 0, 255, 0}}));
  EXPECT_THAT(header_of(file), FieldsAre("image/gif", 2, 2, true, false));
  expect_damage_is_survived(file, 2);
}

TEST(Tiff, KeepsItsColoursUnderStraightAlpha) {
  std::string file = "II*\0\x0C\0\0\0\xFF\x80\0\x80\x09\0"s;
  // The size, the depth, the colour model, the strip, the samples and the kind of alpha.
  for (const auto& [tag, value] : {std::pair(256, 1),
                                   {257, 1},
                                   {258, 8},
                                   {259, 1},
                                   {262, 2},
                                   {273, 8},
                                   {277, 4},
                                   {279, 4},
                                   {338, 2}}) {
    file += fields<uint16_t>({tag, 3, 1, 0, value, 0});
  }
  file += std::string(4, '\0');
  EXPECT_TRUE(is_near(decode(file).pixel(0, 0), {1, 0.5, 0, 0.5}, 0.01));
  EXPECT_THAT(decode_error(file.substr(0, 40)), HasSubstr("TIFF: "));
}

TEST(Avif, DecodesWhatItsLibraryEncodes) {
  avifImage* const picture = avifImageCreate(64, 64, 8, AVIF_PIXEL_FORMAT_YUV444);
  std::vector pixels(size_t{64} * 64, Rgba8(255, 128, 0, 255));
  avifRGBImage source;
  avifRGBImageSetDefaults(&source, picture);
  source.pixels = &pixels[0].r;
  source.rowBytes = 64 * 4;
  avifEncoder* const encoder = avifEncoderCreate();
  encoder->speed = AVIF_SPEED_FASTEST;
  avifRWData data{};
  EXPECT_EQ(avifImageRGBToYUV(picture, &source), AVIF_RESULT_OK);
  EXPECT_EQ(avifEncoderWrite(encoder, picture, &data), AVIF_RESULT_OK);
  const std::string file(data.data, data.data + data.size);
  avifRWDataFree(&data);
  avifEncoderDestroy(encoder);
  avifImageDestroy(picture);
  EXPECT_TRUE(is_near(decode(file).pixel(9, 9), {1, 0.5, 0, 1}, 0.03));
  EXPECT_THAT(decode_error(file.substr(0, file.size() - 5)), HasSubstr("AVIF: "));
}

TEST(ImageFile, OutputsSayThatTheyAreSrgb) {
  const Image image = flat_image(1, 1, Rgba8(255));
  EXPECT_THAT(encode(image, ImageFileType::png), HasSubstr("sRGB"));
  EXPECT_THAT(encode(image, ImageFileType::jpeg), HasSubstr("\xA0\1\0\3\0\0\0\1\0\1"s));
  EXPECT_THAT(encode(image, ImageFileType::exr), HasSubstr("chromaticities"));
}

TEST(ImageFile, NamesTheTypesThatItCannotRead) {
  EXPECT_THAT(decode_error("8BPS and the rest of a file"), HasSubstr("Photoshop images are not"));
  EXPECT_THAT(decode_error("P6\n100 100\n255\n and pixels"), HasSubstr("PNM images are not"));
  EXPECT_THAT(decode_error("version https://git-lfs.github.com/"), HasSubstr("Git LFS pointer"));
  EXPECT_THAT(decode_error(std::string(100, '\0')), HasSubstr("not an image of a known type"));
}

}  // namespace
}  // namespace diorama::test
