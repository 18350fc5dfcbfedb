#pragma once

#include <algorithm>
#include <concepts>
#include <random>
#include <string>
#include <vector>

#include "image/header.hpp"
#include "image/levels.hpp"
#include "image/pixels.hpp"
#include "support/matchers.hpp"

namespace diorama::test {

template <class Pixel>
Image image_of(uint32_t width, uint32_t height, const std::vector<Pixel>& pixels) {
  return build_image<Pixel>(width, height,
                            [&](std::span<Pixel> out) { std::ranges::copy(pixels, out.begin()); });
}

inline Image row_of(const std::vector<Rgba8>& pixels) { return image_of(pixels.size(), 1, pixels); }

inline Image flat_image(uint32_t width, uint32_t height, Rgba8 color) {
  return image_of(width, height, std::vector(size_t{width} * height, color));
}

inline Image noise_image(uint32_t width, uint32_t height) {
  std::mt19937 random(width * 1000 + height);
  return build_image<Rgba8>(width, height, [&](std::span<Rgba8> pixels) {
    for (Rgba8& pixel : pixels) pixel = Rgba8{random(), random(), random(), random()};
  });
}

/// The largest difference in any channel of two images of one size, with bytes scaled to 0..1.
inline float largest_difference(const Image& a, const Image& b) {
  float largest = 0.0F;
  for (uint32_t y = 0; y < std::max(a.height, b.height); ++y) {
    for (uint32_t x = 0; x < std::max(a.width, b.width); ++x) {
      const glm::vec4 difference = glm::abs(a.pixel(x, y) - b.pixel(x, y));
      largest = std::max({largest, difference.r, difference.g, difference.b, difference.a});
    }
  }
  return largest;
}

// The tests hold files in strings, which are easy to splice.

/// Any integer, so that one list can mix their types.
struct Field {
  template <std::integral T>
  Field(T number) : value(number) {}
  uint64_t value;
};

/// Each value as a little-endian `T`.
template <class T>
std::string fields(std::initializer_list<Field> values) {
  std::string bytes;
  for (const Field field : values) bytes += as_text(bytes_of(static_cast<T>(field.value)));
  return bytes;
}

inline ImageHeader header_of(const std::string& file) {
  return read_image_header(std::as_bytes(std::span(file)));
}

inline std::vector<Image> levels_of(const std::string& file) {
  return decode_levels(std::as_bytes(std::span(file)));
}

inline Image decode(const std::string& file) {
  return decode_image(std::as_bytes(std::span(file)));
}

inline std::string decode_error(const std::string& file) {
  return error_of([&] { decode(file); });
}

inline std::string encode(const Image& image, ImageFileType type) {
  return std::string(as_text(encode_image(image, type).span()));
}

/// Expects an `Error` for every cut through the pixel data, and nothing worse than an `Error`
/// for random changes. `trailer` is how many final bytes a decoder may do without.
inline void expect_damage_is_survived(const std::string& file, size_t trailer = 0) {
  for (size_t size = 0; size + trailer < file.size(); ++size) {
    EXPECT_NE(decode_error(file.substr(0, size)), "no error") << size << " of " << file.size();
  }
  std::mt19937 random(1);
  for (int attempt = 0; attempt < 500; ++attempt) {
    std::string damaged = file;
    for (int i = 0; i <= attempt % 3; ++i) {
      const size_t place = random() % file.size();
      damaged[place] = static_cast<char>(random());
    }
    decode_error(damaged);
    error_of([&] { levels_of(damaged); });
  }
}

}  // namespace diorama::test
