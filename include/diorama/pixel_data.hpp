#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string_view>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "diorama/shared_array.hpp"
#include "diorama/structured_binding.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// The arrays of `PixelData` that have an element for each pixel.
enum class Label : uint8_t {
  depth,
  normals,
  ids,
  base_color,
  roughness_metalness,
  positions,
  material_ids,
  flow
};

/// By the value of each `Label`.
inline constexpr std::array<std::string_view, 8> label_names{
    "depth",     "normals",      "ids", "base_color", "roughness_metalness",
    "positions", "material_ids", "flow"};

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

  // The rest are empty unless the shot asked for them.
  SharedArray<glm::vec3> base_colors;  ///< Linear, with textures and vertex colours.
  SharedArray<glm::vec2> roughness_metalness;
  SharedArray<glm::vec3> positions;    ///< In the world, in metres.
  SharedArray<uint32_t> material_ids;  ///< One more than the material's `slot`, or 0 without one.
  /// Backward optical flow: in pixels, the way to where the surface lay in the last picture. It is
  /// NaN for what lay behind the camera.
  SharedArray<glm::vec2> flow;
  /// By the values of `ids`, up to the largest that is drawn: how many pixels each node would have
  /// if nothing hid it.
  SharedArray<uint32_t> whole_areas;
};
template <>
struct Binding<PixelData> : Members<&PixelData::width, &PixelData::height, &PixelData::depths,
                                    &PixelData::normals, &PixelData::ids> {};

/// One array of a `PixelData`, for code that treats them all alike.
struct LabelArray {
  Bytes bytes;
  uint32_t channels = 1;   ///< Of four bytes each.
  bool are_floats = true;  ///< Otherwise unsigned.
};

/// Throws `Error` if the data lacks the label.
LabelArray label_array(const PixelData& data, Label label);

/// Whether the functions below know the extension of `path`.
bool is_data_file_name(const std::filesystem::path& path);

/// These write exact numbers to .npy or .exr, and a picture to look at to .png. Flow can also go
/// to a Middlebury .flo. A failure is an `Error`, and leaves any earlier file whole.
void write_label(const PixelData& data, Label label, const std::filesystem::path& path);
void write_depths(const PixelData& data, const std::filesystem::path& path);
void write_normals(const PixelData& data, const std::filesystem::path& path);
void write_ids(const PixelData& data, const std::filesystem::path& path);

/// Writes depths times `steps_per_metre` as a 16-bit grey PNG. Returns how many pixels did not fit,
/// which become 0 as those without a surface do.
size_t write_depth_png(const PixelData& data, const std::filesystem::path& path,
                       double steps_per_metre = 1000.0);

}  // namespace diorama
#pragma GCC visibility pop
