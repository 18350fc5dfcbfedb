// Reads the first picture of a TIFF file as 8-bit colour.

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <string>

#include <tiffio.h>

#include "base/fail.hpp"
#include "image/codecs/codec.hpp"
#include "image/header.hpp"
#include "image/pixels.hpp"

namespace diorama::tiff {
namespace {

class TiffFile {
 public:
  explicit TiffFile(std::span<const std::byte> file) : file_(file) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
        TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    if (!options) throw std::bad_alloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), sizeof(Rgba8) * max_image_pixels);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), note_error, &error_);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), note_error, nullptr);
    const auto no_write = [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; };
    const auto size = [](thandle_t self) -> toff_t {
      return static_cast<TiffFile*>(self)->file_.size();
    };
    handle_.reset(TIFFClientOpenExt(
        "image", "rm", this, read, no_write, seek, [](thandle_t) { return 0; }, size, nullptr,
        nullptr, options.get()));
    if (!handle_) refuse();
  }

  uint32_t field(uint32_t tag) const {
    uint32_t value = 0;
    TIFFGetField(handle_.get(), tag, &value);
    return value;
  }

  bool has_extra_samples() const {
    uint16_t count = 0;
    uint16_t* kinds = nullptr;
    return TIFFGetField(handle_.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds) != 0 && count > 0;
  }

  Image decode() const {
    std::array<char, 1024> cause{};
    if (TIFFRGBAImageOK(handle_.get(), cause.data()) == 0)
      fail(ErrorKind::unsupported, "{}", cause.data());
    const uint32_t width = field(TIFFTAG_IMAGEWIDTH);
    const uint32_t height = field(TIFFTAG_IMAGELENGTH);
    return build_image<Rgba8>(width, height, [&](std::span<Rgba8> pixels) {
      auto* const words = reinterpret_cast<uint32_t*>(pixels.data());
      if (TIFFReadRGBAImageOriented(handle_.get(), width, height, words, ORIENTATION_TOPLEFT, 1) ==
          0)
        refuse();
      // The library always multiplies by alpha.
      for (Rgba8& pixel : pixels) {
        if (pixel.a == 0 || pixel.a == 255) continue;
        pixel =
            Rgba8(glm::min((glm::ivec3(pixel) * 255 + pixel.a / 2) / int{pixel.a}, 255), pixel.a);
      }
    });
  }

 private:
  [[noreturn]] void refuse() const { fail("{}", error_.empty() ? "the file is damaged" : error_); }

  [[gnu::format(printf, 4, 0)]] static int note_error(TIFF* /*file*/, void* first_error,
                                                      const char* /*module*/, const char* format,
                                                      va_list arguments) {
    auto* const error = static_cast<std::string*>(first_error);
    std::array<char, 256> text{};
    if (error != nullptr && error->empty() &&
        std::vsnprintf(text.data(), text.size(), format, arguments) > 0) {
      *error = text.data();
    }
    return 1;  // Nothing is printed.
  }

  static tmsize_t read(thandle_t handle, void* target, tmsize_t size) {
    auto& self = *static_cast<TiffFile*>(handle);
    const auto rest = self.file_.subspan(std::min<size_t>(self.position_, self.file_.size()));
    const size_t count = std::min<size_t>(size, rest.size());
    std::ranges::copy(rest.first(count), static_cast<std::byte*>(target));
    self.position_ += count;
    return static_cast<tmsize_t>(count);
  }

  static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    auto& self = *static_cast<TiffFile*>(handle);
    if (whence != SEEK_CUR) self.position_ = whence == SEEK_END ? self.file_.size() : 0;
    return self.position_ += offset;
  }

  std::span<const std::byte> file_;
  toff_t position_ = 0;
  std::string error_;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> handle_{nullptr, TIFFClose};
};

bool recognises(std::span<const std::byte> file) {
  using namespace std::string_view_literals;
  constexpr std::array signatures{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv};
  return std::ranges::count(signatures, as_text(file).substr(0, 4)) > 0;
}

Claims read_claims(std::span<const std::byte> file) {
  const TiffFile tiff(file);
  if (uint64_t{tiff.field(TIFFTAG_TILEWIDTH)} * tiff.field(TIFFTAG_TILELENGTH) >
      max_image_pixels / 16)
    fail("its tiles are too large");
  // One bit a pixel, deflated; fax and zstd can do as well.
  return {tiff.field(TIFFTAG_IMAGEWIDTH), tiff.field(TIFFTAG_IMAGELENGTH), 8 * best_deflate_ratio,
          tiff.has_extra_samples()};
}

Image decode(std::span<const std::byte> file) { return TiffFile(file).decode(); }

}  // namespace

const Decoder decoder = {"TIFF", "image/tiff", recognises, read_claims, decode};

}  // namespace diorama::tiff
