// PNG, JPEG and WebP. The files come from spng's and libjpeg-turbo's own encoders.

#include <memory>

#include <libdeflate.h>
#include <spng.h>
#include <turbojpeg.h>

#include "base/file.hpp"
#include "image/header.hpp"
#include "images.hpp"
#include "support/files.hpp"

namespace diorama::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using Spng = std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)>;

struct PngForm {
  spng_ihdr header{};
  int filters = SPNG_FILTER_CHOICE_ALL;
  std::vector<Rgba8> palette;
  std::optional<spng_trns> transparency;
};

std::string png_file(PngForm form, std::string_view rows) {
  const Spng context(spng_ctx_new(SPNG_CTX_ENCODER), spng_ctx_free);
  spng_set_option(context.get(), SPNG_ENCODE_TO_BUFFER, 1);
  spng_set_option(context.get(), SPNG_FILTER_CHOICE, form.filters);
  EXPECT_EQ(spng_set_ihdr(context.get(), &form.header), 0);
  spng_plte palette{};
  for (const Rgba8 color : form.palette) {
    palette.entries[palette.n_entries++] = {color.r, color.g, color.b};
  }
  if (palette.n_entries > 0) spng_set_plte(context.get(), &palette);
  if (form.transparency) spng_set_trns(context.get(), &*form.transparency);
  EXPECT_EQ(spng_encode_image(context.get(), rows.data(), rows.size(), SPNG_FMT_RAW,
                              SPNG_ENCODE_FINALIZE),
            0);
  size_t size = 0;
  int status = 0;
  const std::shared_ptr<void> file(spng_get_png_buffer(context.get(), &size, &status), std::free);
  return {static_cast<const char*>(file.get()), size};
}

Image decode_with_spng(std::string_view file) {
  const Spng context(spng_ctx_new(0), spng_ctx_free);
  spng_set_png_buffer(context.get(), file.data(), file.size());
  spng_ihdr header{};
  EXPECT_EQ(spng_get_ihdr(context.get(), &header), 0);
  return build_image<Rgba8>(header.width, header.height, [&](std::span<Rgba8> pixels) {
    EXPECT_EQ(spng_decode_image(context.get(), pixels.data(), pixels.size_bytes(), SPNG_FMT_RGBA8,
                                SPNG_DECODE_TRNS),
              0);
  });
}

std::string with_claimed_size(std::string png, uint32_t width, uint32_t height) {
  const auto put = [&](size_t place, uint32_t value) {
    for (int i = 0; i < 4; ++i) png[place + i] = static_cast<char>(value >> (24 - 8 * i));
  };
  put(16, width);
  put(20, height);
  put(29, libdeflate_crc32(0, &png[12], 17));
  return png;
}

std::vector<Rgba8> decoded_pixels(const std::string& file) {
  const Image image = decode(file);
  return {pixels_of<Rgba8>(image).begin(), pixels_of<Rgba8>(image).end()};
}

TEST(Png, AgreesWithSpngForEveryColorTypeAndFilter) {
  const Image noise = noise_image(37, 23);
  for (const auto& [type, channels] : {std::pair<uint8_t, size_t>{0, 1}, {4, 2}, {2, 3}, {6, 4}}) {
    for (const int filters : {8, 16, 32, 64, 128, int{SPNG_FILTER_CHOICE_ALL}}) {
      for (const uint32_t width : {1, 2, 37}) {
        const std::string file =
            png_file({{width, 23, 8, type}, filters},
                     as_text(noise.pixels.span()).substr(0, channels * width * 23));
        EXPECT_EQ(decode(file), decode_with_spng(file)) << +type << " " << filters << " " << width;
      }
    }
  }
}

TEST(Png, AgreesWithSpngOnRealTextures) {
  SKIP_WITHOUT_SAMPLE_DATA();
  for (const auto& entry :
       std::filesystem::directory_iterator(sample_data() / "khronos/WaterBottle/glTF")) {
    if (entry.path().extension() != ".png") continue;
    const Bytes file = read_file(entry);
    EXPECT_TRUE(decode_image(file.span()) == decode_with_spng(as_text(file.span()))) << entry;
  }
}

TEST(Png, ScalesEveryDepthToBytes) {
  EXPECT_THAT(decoded_pixels(png_file({{2, 1, 1, 0}}, "\x80")),
              ElementsAre(Rgba8(255), Rgba8(0, 0, 0, 255)));
  EXPECT_THAT(decoded_pixels(png_file({{2, 1, 2, 0}}, "\x60")),
              ElementsAre(Rgba8(85, 85, 85, 255), Rgba8(170, 170, 170, 255)));
  EXPECT_THAT(decoded_pixels(png_file({{1, 1, 4, 0}}, "\x30")),
              ElementsAre(Rgba8(51, 51, 51, 255)));
  EXPECT_THAT(decoded_pixels(png_file({{1, 1, 16, 6}}, "\x10\x11\x20\x21\x30\x31\x40\x41")),
              ElementsAre(Rgba8(0x10, 0x20, 0x30, 0x40)));
}

TEST(Png, ReadsPalettesAndTransparentColors) {
  const PngForm indexed{.header = {2, 1, 4, 3},
                        .palette = {{1, 2, 3, 0}, {4, 5, 6, 0}},
                        .transparency = spng_trns{.n_type3_entries = 1, .type3_alpha = {77}}};
  EXPECT_THAT(decoded_pixels(png_file(indexed, "\x10")),
              ElementsAre(Rgba8(4, 5, 6, 255), Rgba8(1, 2, 3, 77)));
  const PngForm keyed{.header = {2, 1, 8, 2},
                      .transparency = spng_trns{.red = 1, .green = 2, .blue = 3}};
  EXPECT_THAT(decoded_pixels(png_file(keyed, "\1\2\3\1\2\4")),
              ElementsAre(Rgba8(1, 2, 3, 0), Rgba8(1, 2, 4, 255)));
}

TEST(Png, HeaderSaysWhetherThereMayBeAlpha) {
  EXPECT_FALSE(header_of(png_file({{1, 1, 8, 2}}, "abc")).may_have_alpha);
  EXPECT_TRUE(header_of(png_file({{1, 1, 8, 4}}, "ab")).may_have_alpha);
  EXPECT_TRUE(header_of(png_file({.header = {1, 1, 8, 2}, .transparency = spng_trns{}}, "abc"))
                  .may_have_alpha);
}

TEST(Png, ReadsInterlacedFiles) {
  const Image image = noise_image(13, 11);
  EXPECT_EQ(decode(png_file({{13, 11, 8, 6, 0, 0, 1}}, as_text(image.pixels.span()))), image);
}

TEST(Png, WritesAlphaOnlyWhereThereIsAny) {
  constexpr size_t color_type = 25;
  for (const auto& [image, type] :
       {std::pair(noise_image(300, 200), 6), {flat_image(5, 3, {1, 2, 3, 255}), 2}}) {
    const std::string file = encode(image, ImageFileType::png);
    EXPECT_EQ(file[color_type], type);
    EXPECT_TRUE(decode_with_spng(file) == image);
  }
}

TEST(Png, RefusesSizesThatAreOnlyClaimed) {
  const std::string file = encode(noise_image(4, 4), ImageFileType::png);
  EXPECT_THAT(decode_error(with_claimed_size(file, 16384, 16384)), HasSubstr("cannot hold"));
  EXPECT_THAT(decode_error(with_claimed_size(file, 40000, 1)), HasSubstr("over the limit"));
  EXPECT_THAT(decode_error(with_claimed_size(file, ~0U, ~0U)), HasSubstr("over the limit"));
  EXPECT_THAT(decode_error(with_claimed_size(file, 4, 0)), HasSubstr("no pixels"));
  EXPECT_THAT(decode_error(with_claimed_size(file, 4, 5)), HasSubstr("PNG: "));
}

TEST(Png, SurvivesDamage) {
  const Image image = noise_image(9, 7);
  std::string file = encode(image, ImageFileType::png);
  expect_damage_is_survived(file, 12);
  expect_damage_is_survived(png_file({{9, 7, 16, 4, 0, 0, 1}}, as_text(image.pixels.span())), 16);
  file[100] ^= 1;
  EXPECT_EQ(decode_error(file), "PNG: chunk IDAT is damaged: its checksum is wrong");
}

std::string jpeg_file(const Image& image, TJPF format, TJSAMP subsampling, int flags = 0) {
  const std::shared_ptr<void> handle(tjInitCompress(), tjDestroy);
  unsigned char* data = nullptr;
  unsigned long size = 0;
  EXPECT_EQ(tjCompress2(handle.get(), view_as<uint8_t>(image.pixels.span()).data(), image.width, 0,
                        image.height, format, &data, &size, subsampling, 100, flags),
            0);
  const std::shared_ptr<void> owner(data, tjFree);
  return {data, data + size};
}

constexpr float jpeg_error = 2.5F / 255;

TEST(Jpeg, ReadsBaselineProgressiveGreyAndCmyk) {
  const auto expect_color = [](const std::string& file, Rgba8 color) {
    EXPECT_LT(largest_difference(decode(file), flat_image(19, 10, color)), jpeg_error);
  };
  const Image image = flat_image(19, 10, {200, 100, 50, 128});
  expect_color(jpeg_file(image, TJPF_RGBX, TJSAMP_420), {200, 100, 50, 255});
  expect_color(jpeg_file(image, TJPF_RGBX, TJSAMP_444, TJFLAG_PROGRESSIVE), {200, 100, 50, 255});
  expect_color(jpeg_file(image, TJPF_RGBX, TJSAMP_GRAY), {124, 124, 124, 255});
  expect_color(jpeg_file(image, TJPF_CMYK, TJSAMP_444), {100, 50, 25, 255});
}

TEST(Jpeg, ShowsTransparencyOverWhite) {
  const Image image = decode(encode(flat_image(8, 8, {255, 0, 100, 51}), ImageFileType::jpeg));
  EXPECT_LT(largest_difference(image, flat_image(8, 8, {255, 204, 224, 255})), jpeg_error);
}

TEST(Jpeg, ForgivesPaddingButNotMissingPixels) {
  const std::string file = encode(noise_image(32, 32), ImageFileType::jpeg);
  EXPECT_EQ(decode(std::string(file).insert(file.find("\xFF\xDB"), 3, '\0')), decode(file));
  EXPECT_THAT(decode_error(file.substr(0, file.size() / 2) + "\xFF\xD9"), HasSubstr("premature"));
}

TEST(Jpeg, RefusesSizesThatAreOnlyClaimed) {
  std::string file = encode(noise_image(8, 8), ImageFileType::jpeg);
  file.replace(file.find("\xFF\xC0") + 5, 4, "\x30\0\x30\0"s);
  EXPECT_THAT(decode_error(file), HasSubstr("cannot hold the 12288x12288"));
}

TEST(Jpeg, SurvivesDamage) {
  expect_damage_is_survived(encode(noise_image(9, 7), ImageFileType::jpeg));
  expect_damage_is_survived(
      jpeg_file(noise_image(9, 7), TJPF_RGBX, TJSAMP_420, TJFLAG_PROGRESSIVE));
}

TEST(Webp, KeepsEveryByte) {
  const Image image = noise_image(40, 30);
  EXPECT_EQ(decode(encode(image, ImageFileType::webp)), image);
}

TEST(Webp, RefusesToWriteMoreThanTheFormatHolds) {
  EXPECT_THAT(error_of([] { encode(noise_image(16384, 1), ImageFileType::webp); }),
              HasSubstr("at most 16383"));
}

TEST(Webp, SurvivesDamage) {
  expect_damage_is_survived(encode(noise_image(9, 7), ImageFileType::webp));
}

TEST(ImageFile, HeaderGivesTypeAndSize) {
  for (const auto& [type, mime_type] : {std::pair(ImageFileType::png, "image/png"),
                                        {ImageFileType::jpeg, "image/jpeg"},
                                        {ImageFileType::webp, "image/webp"},
                                        {ImageFileType::exr, "image/x-exr"}}) {
    EXPECT_THAT(read_image_header(encode_image(noise_image(5, 3), type).span()),
                testing::FieldsAre(mime_type, 5, 3, type != ImageFileType::jpeg, false));
  }
}

TEST(ImageFile, IsWrittenByExtensionAndReadByContent) {
  const ScratchFolder folder;
  const Image image = noise_image(5, 3);
  write_image(image, folder / "a.WebP");
  EXPECT_TRUE(as_text(read_file(folder / "a.WebP").span()).starts_with("RIFF"));
  std::filesystem::rename(folder / "a.WebP", folder / "a.png");
  EXPECT_EQ(read_image(folder / "a.png"), image);
  EXPECT_EQ(image_file_type("b.JPG"), ImageFileType::jpeg);
  EXPECT_EQ(image_file_type("png"), std::nullopt);
}

TEST(ImageFile, ErrorsNameTheFileAndLeaveNothingBehind) {
  const ScratchFolder folder;
  EXPECT_THAT(error_of([&] { write_image(noise_image(1, 1), folder / "a.gif"); }),
              HasSubstr("a.gif: the name must end in .png"));
  EXPECT_THAT(error_of([&] { write_image({.width = 2, .height = 2}, folder / "a.png"); }),
              HasSubstr("a.png: an image of 2x2 needs 16 bytes, but has 0"));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  EXPECT_THAT(error_of([&] { read_image(folder.write("b.png", "<html>")); }),
              HasSubstr("b.png: not an image of a known type"));
}

}  // namespace
}  // namespace diorama::test
