#pragma once

#include <cstdint>
#include <filesystem>

#include <glm/vec3.hpp>

#include "diorama/shared_array.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// The nearest surface at the centre of each pixel, in rows from the top, and zeros where there is
/// none. Nothing is anti-aliased. Glass counts, a blended surface does where its alpha reaches 0.5,
/// and sprites do not.
struct PixelData {
  uint32_t width = 0;  ///< In pixels, like `height`.
  uint32_t height = 0;
  SharedArray<float> depths;  ///< In metres along the view's axis.
  /// Unit vectors in the world, on the side that is seen, with normal maps.
  SharedArray<glm::vec3> normals;
  SharedArray<uint32_t> ids;  ///< One more than the node's `slot`.
};

/// Whether the functions below know the extension of `path`.
bool is_data_file_name(const std::filesystem::path& path);

/// These write exact numbers to .npy or .exr, and a picture to look at to .png. A failure is an
/// `Error`, and leaves any earlier file whole.
void write_depths(const PixelData& data, const std::filesystem::path& path);
void write_normals(const PixelData& data, const std::filesystem::path& path);
void write_ids(const PixelData& data, const std::filesystem::path& path);

}  // namespace diorama
#pragma GCC visibility pop
