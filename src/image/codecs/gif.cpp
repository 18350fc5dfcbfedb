// The first frame of a GIF, through giflib's line-by-line interface, which allocates no pixels.

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <gif_lib.h>

#include "base/fail.hpp"
#include "image/codecs/codec.hpp"
#include "image/pixels.hpp"

namespace diorama::gif {
namespace {

/// A file that has been read up to the pixels of its first frame.
class FirstFrame {
 public:
  explicit FirstFrame(std::span<const std::byte> file) : rest_(view_as<GifByteType>(file)) {
    int error = 0;
    gif_.reset(DGifOpen(this, read, &error));
    if (!gif_) fail_with(error);
    for (GifRecordType type = next_record(); type != IMAGE_DESC_RECORD_TYPE; type = next_record()) {
      if (type != EXTENSION_RECORD_TYPE) fail("there is no image data");
      read_extension();
    }
    check(DGifGetImageDesc(gif_.get()));
    if (frame().Width == 0 || frame().Height == 0) fail("the first frame has no pixels");
  }
  FirstFrame(const FirstFrame&) = delete;
  FirstFrame& operator=(const FirstFrame&) = delete;

  uint32_t width() const { return std::max(gif_->SWidth, frame().Left + frame().Width); }
  uint32_t height() const { return std::max(gif_->SHeight, frame().Top + frame().Height); }
  bool may_have_alpha() const {
    return clear_index_ != NO_TRANSPARENT_COLOR || std::cmp_less(frame().Width, width()) ||
           std::cmp_less(frame().Height, height());
  }

  /// What the frame does not cover is clear.
  void draw(std::span<Rgba8> pixels) {
    std::ranges::fill(pixels, Rgba8(0));
    const std::vector<Rgba8> colors = palette();
    std::vector<GifPixelType> indices(frame().Width);
    const auto draw_rows = [&](int first, int step) {
      for (int y = first; y < frame().Height; y += step) {
        check(DGifGetLine(gif_.get(), indices.data(), frame().Width));
        Rgba8* out = &pixels[size_t{width()} * (frame().Top + y) + frame().Left];
        for (const GifPixelType index : indices) {
          if (index >= colors.size()) fail("colour {} is not in the palette", index);
          *out++ = colors[index];
        }
      }
    };
    if (!frame().Interlace) return draw_rows(0, 1);
    draw_rows(0, 8);
    for (const int step : {8, 4, 2}) draw_rows(step / 2, step);
  }

 private:
  struct Close {
    void operator()(GifFileType* gif) const { DGifCloseFile(gif, nullptr); }
  };

  static int read(GifFileType* gif, GifByteType* target, int wanted) {
    std::span<const GifByteType>& rest = static_cast<FirstFrame*>(gif->UserData)->rest_;
    const size_t count = std::min<size_t>(wanted, rest.size());
    std::ranges::copy(rest.first(count), target);
    rest = rest.subspan(count);
    return static_cast<int>(count);
  }

  [[noreturn]] void fail_with(int error) const {
    if (error == D_GIF_ERR_NOT_ENOUGH_MEM) fail(ErrorKind::out_of_memory, "out of memory");
    if (rest_.empty()) fail("the data ends too soon");
    const char* const message = GifErrorString(error);
    fail("{}", message != nullptr ? message : "the data is damaged");
  }

  void check(int status) const {
    if (status != GIF_OK) fail_with(gif_->Error);
  }

  const GifImageDesc& frame() const { return gif_->Image; }

  GifRecordType next_record() {
    GifRecordType type{};
    check(DGifGetRecordType(gif_.get(), &type));
    return type;
  }

  void read_extension() {
    int code = 0;
    GifByteType* part = nullptr;  // Its length, and then its bytes.
    check(DGifGetExtension(gif_.get(), &code, &part));
    GraphicsControlBlock control{};
    if (code == GRAPHICS_EXT_FUNC_CODE && part != nullptr &&
        DGifExtensionToGCB(part[0], part + 1, &control) == GIF_OK) {
      clear_index_ = control.TransparentColor;
    }
    while (part != nullptr) check(DGifGetExtensionNext(gif_.get(), &part));
  }

  std::vector<Rgba8> palette() const {
    const ColorMapObject* const map = frame().ColorMap ? frame().ColorMap : gif_->SColorMap;
    if (map == nullptr) fail("the palette is empty");
    std::vector<Rgba8> colors;
    for (const GifColorType& color : std::span(map->Colors, map->ColorCount)) {
      const int alpha = std::ssize(colors) == clear_index_ ? 0 : 255;
      colors.emplace_back(color.Red, color.Green, color.Blue, alpha);
    }
    return colors;
  }

  std::span<const GifByteType> rest_;
  std::unique_ptr<GifFileType, Close> gif_;
  int clear_index_ = NO_TRANSPARENT_COLOR;
};

bool recognises(std::span<const std::byte> file) {
  return as_text(file).starts_with("GIF87a") || as_text(file).starts_with("GIF89a");
}

Claims read_claims(std::span<const std::byte> file) {
  FirstFrame frame(file);
  // A code of 12 bits stands for fewer than 4096 pixels.
  return {frame.width(), frame.height(), 4096 / 1.5, frame.may_have_alpha()};
}

Image decode(std::span<const std::byte> file) {
  FirstFrame frame(file);
  return build_image<Rgba8>(frame.width(), frame.height(),
                            [&](std::span<Rgba8> pixels) { frame.draw(pixels); });
}

}  // namespace

const Decoder decoder = {"GIF", "image/gif", recognises, read_claims, decode};

}  // namespace diorama::gif
