// Reads the display window of an OpenEXR file's first part, and writes 32-bit floats.

#include "image/codecs/exr.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfStdIO.h>
#include <ImfVersion.h>
#include <glm/matrix.hpp>

#include "image/codecs/byte_reader.hpp"
#include "image/codecs/codec.hpp"
#include "image/header.hpp"
#include "image/pixels.hpp"

namespace diorama::exr {
namespace {

class MemoryStream : public Imf::IStream {
 public:
  explicit MemoryStream(std::span<const std::byte> file) : Imf::IStream("image"), file_(file) {}

  bool read(char* target, int count) override {
    ByteReader reader(file_);
    reader.take(position_);
    std::ranges::copy(as_text(reader.take(count)), target);
    position_ += count;
    return position_ < file_.size();
  }
  uint64_t tellg() override { return position_; }
  void seekg(uint64_t position) override { position_ = position; }

 private:
  std::span<const std::byte> file_;
  uint64_t position_ = 0;
};

/// Runs `work`, and turns the library's exceptions into ours.
template <class Work>
auto with_own_errors(const Work& work) {
  try {
    return work();
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    fail(ErrorKind::out_of_memory, "out of memory");
  } catch (const std::exception& error) {
    throw Error(error.what());
  }
}

double best_ratio(uint8_t compression) {
  switch (compression) {
    case Imf::NO_COMPRESSION: return 1;
    case Imf::RLE_COMPRESSION:
    case Imf::B44_COMPRESSION:
    case Imf::B44A_COMPRESSION: return 64;
    case Imf::ZIPS_COMPRESSION:
    case Imf::ZIP_COMPRESSION:
    case Imf::PIZ_COMPRESSION:
    case Imf::PXR24_COMPRESSION: return best_deflate_ratio;
    default: return 64 * best_deflate_ratio;  // DWA deflates as little as one value in 64.
  }
}

uint64_t extent(int32_t first, int32_t last) {
  return std::max<int64_t>(int64_t{last} - first + 1, 0);
}

/// Walks one part's attributes, and gives the size of its data window. The library allocates
/// whatever sizes they claim, so it must not see a file before this has.
Claims read_part_size(ByteReader& reader, Claims* display = nullptr) {
  Claims size;
  for (auto name = reader.text_until(0); !name.empty(); name = reader.text_until(0)) {
    reader.text_until(0);
    ByteReader value(reader.take(reader.little_endian<uint32_t>()));
    if (Claims* const window =
            name == "dataWindow" ? &size : (name == "displayWindow" ? display : nullptr)) {
      const auto [left, top, right, bottom] = value.little_endian<std::array<int32_t, 4>>();
      window->width = extent(left, right);
      window->height = extent(top, bottom);
    } else if (name == "compression") {
      size.most_pixels_per_byte = best_ratio(value.byte()) / sizeof(Imath::half);
    } else if (name == "tiles") {
      const auto [width, height] = value.little_endian<std::array<uint32_t, 2>>();
      if (uint64_t{width} * height > max_image_pixels) {
        fail("tiles of {}x{} are too large", width, height);
      }
    }
  }
  if (size.most_pixels_per_byte == 0) fail("the header names no compression");
  return size;
}

Imf::Slice slice_of(const float& first, const Imath::Box2i& window, double missing_value = 0.0) {
  return Imf::Slice::Make(Imf::FLOAT, &first, window, sizeof(Rgba32f), 0, 1, 1, missing_value);
}

/// What the colour channels' names start with: nothing, or else the first layer that has colour.
std::string color_layer(const Imf::ChannelList& channels) {
  for (const char* name : {"R", "G", "B", "Y"}) {
    if (channels.findChannel(name) != nullptr) return "";
  }
  for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
    const std::string_view name = channel.name();
    if (name.ends_with(".R")) return std::string(name.substr(0, name.size() - 1));
  }
  fail("there are no colour channels");
}

/// Only the library's half-float interface rebuilds colour from luminance and chroma.
void read_luminance_chroma(std::span<const std::byte> file, std::span<Rgba32f> pixels) {
  MemoryStream stream(file);
  Imf::RgbaInputFile input(stream);
  const Imath::Box2i window = input.dataWindow();
  std::vector<Imf::Rgba> row(extent(window.min.x, window.max.x));
  input.setFrameBuffer(Imf::ComputeBasePointer(row.data(), {window.min.x, 0}, 0), 1, 0);
  auto out = pixels.begin();
  for (int y = window.min.y; y <= window.max.y; ++y) {
    input.readPixels(y);
    for (const Imf::Rgba& pixel : row) *out++ = Rgba32f(pixel.r, pixel.g, pixel.b, pixel.a);
  }
}

void read_channels(Imf::InputFile& input, std::span<Rgba32f> pixels) {
  const Imf::ChannelList& channels = input.header().channels();
  const Imath::Box2i window = input.header().dataWindow();
  const std::string layer = color_layer(channels);
  const bool grey = channels.findChannel("Y") != nullptr && channels.findChannel("R") == nullptr;
  Imf::FrameBuffer frame;
  frame.insert(grey ? "Y" : layer + "R", slice_of(pixels[0].r, window));
  frame.insert(layer + "G", slice_of(pixels[0].g, window));
  frame.insert(layer + "B", slice_of(pixels[0].b, window));
  frame.insert(layer + "A", slice_of(pixels[0].a, window, 1.0));
  input.setFrameBuffer(frame);
  // Given several lines at once, the library would carry on past a damaged one.
  for (int y = window.min.y; y <= window.max.y; ++y) input.readPixels(y);
  if (!grey) return;
  for (Rgba32f& pixel : pixels) pixel.g = pixel.b = pixel.r;
}

Rgba32f premultiplied(const Rgba32f& pixel) { return {glm::vec3(pixel) * pixel.a, pixel.a}; }

Rgba32f straight(const Rgba32f& pixel) {
  return pixel.a > 0.0F ? Rgba32f(glm::vec3(pixel) / pixel.a, pixel.a) : pixel;
}

bool recognises(std::span<const std::byte> file) { return as_text(file).starts_with("v/1\x01"); }

/// The claims of the data window and of the display window.
std::pair<Claims, Claims> read_windows(std::span<const std::byte> file) {
  ByteReader reader(file);
  reader.take(4);
  const auto version = reader.little_endian<int32_t>();
  if (Imf::isNonImage(version)) fail(ErrorKind::unsupported, "deep images are not supported");
  Claims display;
  const Claims data = read_part_size(reader, &display);
  while (Imf::isMultiPart(version) && ByteReader(reader).byte() != 0) {
    const Claims other = read_part_size(reader);
    if (std::max(other.width, other.height) > max_image_side) fail("a later part is too large");
  }
  return {data, display};
}

Claims read_claims(std::span<const std::byte> file) {
  auto [data, display] = read_windows(file);
  if (data.width == display.width && data.height == display.height) return data;
  check_claims(data, file.size());
  display.most_pixels_per_byte = 64 * best_deflate_ratio;  // What lies outside the data is free.
  return display;
}

/// What the data does not cover is clear.
Image fit_to_display(const Image& data, const Imf::Header& header) {
  const Imath::Box2i& display = header.displayWindow();
  if (display == header.dataWindow()) return data;
  const int64_t left = int64_t{display.min.x} - header.dataWindow().min.x;
  const int64_t top = int64_t{display.min.y} - header.dataWindow().min.y;
  const auto width = static_cast<int64_t>(extent(display.min.x, display.max.x));
  return build_image<Rgba32f>(
      width, extent(display.min.y, display.max.y), [&](std::span<Rgba32f> out) {
        for (int64_t i = 0; i < std::ssize(out); ++i) {
          const int64_t x = left + i % width;
          const int64_t y = top + i / width;
          const bool is_inside = x >= 0 && x < data.width && y >= 0 && y < data.height;
          out[i] = is_inside ? pixels_of<Rgba32f>(data)[y * data.width + x] : Rgba32f(0);
        }
      });
}

/// From a file's primaries to sRGB's, with its white adapted by Bradford's method.
glm::mat3 to_srgb_primaries(const Imf::Chromaticities& own) {
  const auto to_xyz = [](const Imf::Chromaticities& primaries) {
    const Imath::M44f m = Imf::RGBtoXYZ(primaries, 1);
    return glm::mat3(m[0][0], m[0][1], m[0][2], m[1][0], m[1][1], m[1][2], m[2][0], m[2][1],
                     m[2][2]);
  };
  const glm::mat3 cones(0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296);
  const glm::mat3 from = cones * to_xyz(own);
  const glm::mat3 to = cones * to_xyz({});
  const glm::vec3 gain = (to * glm::vec3(1)) / (from * glm::vec3(1));
  return glm::inverse(to) * glm::mat3(gain.x, 0, 0, 0, gain.y, 0, 0, 0, gain.z) * from;
}

void convert_primaries(const Imf::Header& header, std::span<Rgba32f> pixels) {
  if (!Imf::hasChromaticities(header) || Imf::chromaticities(header) == Imf::Chromaticities())
    return;
  const glm::mat3 matrix = to_srgb_primaries(Imf::chromaticities(header));
  if (!std::isnormal(glm::determinant(matrix))) fail("its primaries span no colours");
  for (Rgba32f& pixel : pixels) pixel = {matrix * glm::vec3(pixel), pixel.a};
}

Image decode(std::span<const std::byte> file) {
  return with_own_errors([&] {
    const auto windows = read_windows(file);
    MemoryStream stream(file);
    Imf::InputFile input(stream);
    const auto agrees = [](const Imath::Box2i& window, const Claims& size) {
      return extent(window.min.x, window.max.x) == size.width &&
             extent(window.min.y, window.max.y) == size.height;
    };
    const Imf::Header& header = input.header();
    const Claims& size = windows.first;
    if (!agrees(header.dataWindow(), size) || !agrees(header.displayWindow(), windows.second))
      fail("the header contradicts itself");
    const Image data =
        build_image<Rgba32f>(size.width, size.height, [&](std::span<Rgba32f> pixels) {
          if (header.channels().findChannel("RY") != nullptr) {
            read_luminance_chroma(file, pixels);
          } else {
            read_channels(input, pixels);
          }
          std::ranges::transform(pixels, pixels.begin(), straight);
          convert_primaries(header, pixels);
        });
    return fit_to_display(data, header);
  });
}

}  // namespace

const Decoder decoder = {"OpenEXR", "image/x-exr", recognises, read_claims, decode};

Bytes encode(const Image& image) {
  const Image stored = build_image<Rgba32f>(image.width, image.height, [&](std::span<Rgba32f> out) {
    std::ranges::transform(pixels_of<Rgba32f>(image), out.begin(), premultiplied);
  });
  return encode(image.width, image.height, {{"R", "G", "B", "A"}}, stored.pixels.span());
}

Bytes encode(uint32_t width, uint32_t height, const Channels& channels,
             std::span<const std::byte> pixels) {
  return with_own_errors([&] {
    Imf::Header header(static_cast<int>(width), static_cast<int>(height));
    if (std::string_view(channels.names.front()) == "R") Imf::addChromaticities(header, {});
    Imf::FrameBuffer frame;
    const Imf::PixelType type = channels.are_floats ? Imf::FLOAT : Imf::UINT;
    for (size_t i = 0; i < channels.names.size(); ++i) {
      header.channels().insert(channels.names[i], Imf::Channel(type));
      frame.insert(channels.names[i], Imf::Slice::Make(type, &pixels[4 * i], header.dataWindow(),
                                                       4 * channels.names.size()));
    }
    Imf::StdOSStream stream;
    {
      // The file is complete only once its writer is gone.
      Imf::OutputFile output(stream, header);
      output.setFrameBuffer(frame);
      output.writePixels(static_cast<int>(height));
    }
    const std::string file = stream.str();
    return Bytes::copy_of(std::as_bytes(std::span(file)));
  });
}

}  // namespace diorama::exr
