#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>

#include <glm/vec4.hpp>

#include "diorama/shared_array.hpp"

#pragma GCC visibility push(default)
namespace diorama {

enum class PixelFormat : uint8_t {
  rgba8,    ///< Four bytes. Colours are sRGB-encoded; data such as normals is not.
  rgba32f,  ///< Four floats, linear.
  bc7,      ///< `rgba8` compressed to 16 bytes for each 4×4 block, in rows of blocks. Any size.
};

/// Pixels in tightly packed rows, top row first, with straight (not premultiplied) alpha.
struct Image {
  uint32_t width = 0;  ///< In pixels, like `height`.
  uint32_t height = 0;
  PixelFormat format = PixelFormat::rgba8;
  Bytes pixels;

  /// The stored channels of one pixel, with bytes scaled to 0..1. Throws outside the image.
  glm::vec4 pixel(uint32_t x, uint32_t y) const;

  friend bool operator==(const Image&, const Image&) = default;
};

/// How many bytes `Image::pixels` holds for this shape.
size_t image_size_in_bytes(PixelFormat format, uint32_t width, uint32_t height);

/// The kinds of file that an image can be written as.
enum class ImageFileType : uint8_t { png, jpeg, webp, exr };

/// The type that the extension of `path` asks for, in any letter case.
std::optional<ImageFileType> image_file_type(const std::filesystem::path& path);

/// Decodes PNG, JPEG, WebP, TGA, BMP, GIF, TIFF, AVIF, Radiance HDR, OpenEXR, DDS, KTX 1 or KTX 2,
/// recognised by content. Floating-point data becomes `rgba32f`, and all else `rgba8`. A texture
/// gives the largest level of its first layer, and a cube map is unfolded as `Shot::environment`
/// needs it. Throws `Error` for a damaged, unknown or oversized image.
Image decode_image(std::span<const std::byte> file);

/// Reads and decodes a file. Its errors name the file.
Image read_image(const std::filesystem::path& path);

/// Encodes `image`, converting between sRGB bytes and linear floats where `type` needs it. JPEG
/// has no alpha, so it shows the image over white. EXR holds premultiplied alpha, as is its rule.
Bytes encode_image(const Image& image, ImageFileType type);

/// Writes the type that the extension asks for. A failure leaves any earlier file whole.
void write_image(const Image& image, const std::filesystem::path& path);

struct ImageDifference {
  double rms = 0.0;  ///< In levels of sRGB, 0 to 255, over black or white, whichever differs more.
  Image picture;     ///< Those differences, four times as bright.
};

/// Throws `Error` if their sizes differ.
ImageDifference compare_images(const Image& a, const Image& b);

/// Gathers frames of one size into a lossless WebP that plays in a loop. Each is compressed as it
/// is added, and equal neighbours become one.
class AnimatedImage {
 public:
  /// In frames a second, up to 1000.
  explicit AnimatedImage(double frame_rate);
  ~AnimatedImage();
  AnimatedImage(AnimatedImage&& other) noexcept;
  AnimatedImage& operator=(AnimatedImage&& other) noexcept;

  /// Throws `Error` if its size is not that of the first.
  void add(const Image& frame);

  /// Leaves it empty. A failure leaves any earlier file whole.
  void write(const std::filesystem::path& path);

 private:
  struct Encoder;
  std::unique_ptr<Encoder> encoder_;
};

}  // namespace diorama
#pragma GCC visibility pop
