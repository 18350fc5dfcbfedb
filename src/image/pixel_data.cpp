#include "diorama/pixel_data.hpp"

#include <algorithm>
#include <cmath>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/file.hpp"
#include "image/codecs/exr.hpp"
#include "image/codecs/png.hpp"
#include "image/label_picture.hpp"

namespace diorama {
namespace {

/// Version 1.0 of NumPy's format. Its header may be of any length, so a large array's fills a
/// block.
void write_npy(const PixelData& data, const LabelArray& array, const std::filesystem::path& path) {
  constexpr size_t prefix_size = 10;
  const bool is_large = array.bytes.size() >= size_t{1} << 20;
  const size_t text_size = (is_large ? disk_block : 128) - prefix_size;
  const std::string text =
      fmt::format("{{'descr': '<{}4', 'fortran_order': False, 'shape': ({}, {}{})}}",
                  array.are_floats ? 'f' : 'u', data.height, data.width,
                  array.channels > 1 ? fmt::format(", {}", array.channels) : "");
  alignas(disk_block) std::array<char, disk_block> header{};
  fmt::format_to(header.begin(), "\x93NUMPY\x01{}{}{}{:{}}\n", '\0',
                 static_cast<char>(text_size & 0xFF), static_cast<char>(text_size >> 8), text,
                 text_size - 1);
  const std::array pieces{
      Bytes(nullptr, std::as_bytes(std::span(header).first(prefix_size + text_size))), array.bytes};
  PendingFile file(path);
  is_large ? file.write_uncached(pieces) : file.write(pieces);
  file.commit();
}

std::vector<std::string> exr_channel_names(Label label) {
  switch (label) {
    case Label::depth: return {"Z"};
    case Label::ids:
    case Label::material_ids: return {"id"};
    case Label::roughness_metalness: return {"G", "B"};  // As in glTF's map.
    case Label::flow: return {"R", "G"};
    default: return {"R", "G", "B"};
  }
}

/// Middlebury's format has no NaN; it takes anything above 1e9 as unknown.
void write_flo(const PixelData& data, const std::filesystem::path& path) {
  const SharedArray<uint32_t> header{std::bit_cast<uint32_t>(202021.25F), data.width, data.height};
  std::vector<glm::vec2> flow(data.flow.begin(), data.flow.end());
  std::ranges::replace_if(flow, [](glm::vec2 way) { return std::isnan(way.x); }, glm::vec2(1e10F));
  write_file(path, std::array{share_bytes(header), share_bytes(SharedArray(std::move(flow)))});
}

LabelArray any_array(const PixelData& data, Label label) {
  switch (label) {
    case Label::depth: return {share_bytes(data.depths)};
    case Label::normals: return {share_bytes(data.normals), 3};
    case Label::ids: return {share_bytes(data.ids), 1, false};
    case Label::base_color: return {share_bytes(data.base_colors), 3};
    case Label::roughness_metalness: return {share_bytes(data.roughness_metalness), 2};
    case Label::positions: return {share_bytes(data.positions), 3};
    case Label::material_ids: return {share_bytes(data.material_ids), 1, false};
    default: return {share_bytes(data.flow), 2};
  }
}

}  // namespace

LabelArray label_array(const PixelData& data, Label label) {
  LabelArray array = any_array(data, label);
  if (!array.bytes.empty() &&
      array.bytes.size() == sizeof(float) * array.channels * data.width * data.height) {
    return array;
  }
  if (label <= Label::ids) fail(ErrorKind::usage, "the picture has no data; set Shot::with_data");
  fail(ErrorKind::usage, "the picture has no {}; ask for that label",
       label_names.at(static_cast<size_t>(label)));
}

bool is_data_file_name(const std::filesystem::path& path) {
  const std::optional<ImageFileType> type = image_file_type(path);
  return path.extension() == ".npy" || type == ImageFileType::exr || type == ImageFileType::png;
}

void write_label(const PixelData& data, Label label, const std::filesystem::path& path) {
  const LabelArray array = with_context(path.string(), [&] { return label_array(data, label); });
  if (label == Label::flow && path.extension() == ".flo") return write_flo(data, path);
  if (!is_data_file_name(path))
    fail(ErrorKind::usage, "{}: the name must end in .npy, .exr or .png", path.string());
  const std::optional<ImageFileType> type = image_file_type(path);
  if (!type) return write_npy(data, array, path);
  if (type == ImageFileType::png) return write_image(label_picture(data, label), path);
  const exr::Channels channels{exr_channel_names(label), array.are_floats};
  write_file(path, exr::encode(data.width, data.height, channels, array.bytes.span()).span());
}

void write_depths(const PixelData& data, const std::filesystem::path& path) {
  write_label(data, Label::depth, path);
}

void write_normals(const PixelData& data, const std::filesystem::path& path) {
  write_label(data, Label::normals, path);
}

void write_ids(const PixelData& data, const std::filesystem::path& path) {
  write_label(data, Label::ids, path);
}

size_t write_depth_png(const PixelData& data, const std::filesystem::path& path,
                       double steps_per_metre) {
  with_context(path.string(), [&] { label_array(data, Label::depth); });
  std::vector<uint16_t> steps(data.depths.size());
  size_t unfit = 0;
  std::ranges::transform(data.depths, steps.begin(), [&](float depth) {
    const double exact = depth * steps_per_metre + 0.5;
    const bool fits = exact >= 1 && exact < UINT16_MAX + 1.0;
    unfit += !fits && depth != 0 ? 1 : 0;
    return static_cast<uint16_t>(fits ? exact : 0);
  });
  write_file(path, png::encode_grey({data.width, data.height}, steps).span());
  return unfit;
}

}  // namespace diorama
