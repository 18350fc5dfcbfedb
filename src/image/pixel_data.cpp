#include "diorama/pixel_data.hpp"

#include <algorithm>
#include <limits>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/file.hpp"
#include "image/codecs/exr.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

/// Version 1.0 of NumPy's format.
Bytes npy_header(const PixelData& data, const exr::Channels& channels) {
  constexpr size_t prefix_size = 10;
  std::string text =
      fmt::format("{{'descr': '<{}4', 'fortran_order': False, 'shape': ({}, {}{})}}",
                  channels.are_floats ? 'f' : 'u', data.height, data.width,
                  channels.names.size() > 1 ? fmt::format(", {}", channels.names.size()) : "");
  text.append(63 - (prefix_size + text.size()) % 64, ' ') += '\n';
  const std::string header =
      std::string("\x93NUMPY\x01") + '\0' + static_cast<char>(text.size()) + '\0' + text;
  return Bytes::copy_of(std::as_bytes(std::span(header)));
}

/// `color_of` shows an element to the eye.
template <class Element>
void write_array(const PixelData& data, const SharedArray<Element>& array,
                 const exr::Channels& channels, const std::filesystem::path& path,
                 const auto& color_of) {
  if (array.empty() || array.size() != size_t{data.width} * data.height)
    fail(ErrorKind::usage, "{}: the picture has no data; set Shot::with_data", path.string());
  if (!is_data_file_name(path))
    fail(ErrorKind::usage, "{}: the name must end in .npy, .exr or .png", path.string());
  const std::optional<ImageFileType> type = image_file_type(path);
  if (!type) return write_file(path, std::array{npy_header(data, channels), share_bytes(array)});
  if (type == ImageFileType::exr)
    return write_file(
        path, exr::encode(data.width, data.height, channels, share_bytes(array).span()).span());
  write_image(
      build_image<Rgba8>(data.width, data.height,
                         [&](std::span<Rgba8> pixels) {
                           std::ranges::transform(array, pixels.begin(), [&](const Element& one) {
                             return Rgba8(one == Element(0) ? glm::uvec3(0) : color_of(one), 255);
                           });
                         }),
      path);
}

}  // namespace

bool is_data_file_name(const std::filesystem::path& path) {
  const std::optional<ImageFileType> type = image_file_type(path);
  return path.extension() == ".npy" || type == ImageFileType::exr || type == ImageFileType::png;
}

void write_depths(const PixelData& data, const std::filesystem::path& path) {
  float nearest = std::numeric_limits<float>::max();
  float farthest = 0;
  for (const float depth : data.depths) {
    if (depth != 0) nearest = std::min(nearest, depth);
    farthest = std::max(farthest, depth);
  }
  write_array(data, data.depths, {{"Z"}}, path, [&](float depth) {
    return glm::uvec3(
        glm::vec3(255 - 215 * (depth - nearest) / std::max(farthest - nearest, 1e-30F)));
  });
}

void write_normals(const PixelData& data, const std::filesystem::path& path) {
  write_array(data, data.normals, {{"R", "G", "B"}}, path,
              [](const glm::vec3& normal) { return glm::uvec3(normal * 127.4F + 128.0F); });
}

void write_ids(const PixelData& data, const std::filesystem::path& path) {
  write_array(data, data.ids, {{"id"}, false}, path, [](uint32_t id) {
    return 48U + (glm::uvec3(0xD1B54A33, 0xABC98389, 0x8CB92BA7) * id >> 24U) * 207U / 255U;
  });
}

}  // namespace diorama
