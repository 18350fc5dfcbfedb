#include "formats/points/las.hpp"

#include "base/parallel.hpp"
#include "formats/classic/polygon_mesh.hpp"
#include "formats/encoding.hpp"
#include "formats/helper/reader.hpp"
#include "formats/limits.hpp"
#include "formats/points/cloud_scene.hpp"
#include "formats/up_axis.hpp"
#include "image/codecs/byte_reader.hpp"

namespace diorama::las {
namespace {

constexpr size_t format_at = 104;

struct RecordLayout {
  size_t size;
  size_t color_offset;  // 0 if it has no colour.
};

// By the number of the point format.
constexpr RecordLayout record_layouts[] = {{20, 0}, {28, 0},  {26, 20}, {34, 28}, {57, 0}, {63, 28},
                                           {30, 0}, {36, 30}, {38, 30}, {59, 0},  {67, 30}};

/// The points of a file, as they are stored.
class Records {
 public:
  explicit Records(std::span<const std::byte> file) : file_(file) {
    constexpr size_t shortest_header = 227;
    if (file.size() < shortest_header) fail("is truncated: it ends within its header");
    const auto format = field<uint8_t>(format_at);
    if (format >= std::size(record_layouts)) fail("has the unknown point format {}", format);
    layout_ = record_layouts[format];
    stride_ = record_size(file);
    if (stride_ < layout_.size) fail("its records are too short for the point format {}", format);
    count = count_points(file);
    if (count == 0) fail("has no points");
    check_vertex_count(count);
    points_ = file.subspan(std::min<size_t>(field<uint32_t>(96), file.size()));
    if (points_.size() / stride_ < count)
      fail("is truncated: it has {} of {} points", points_.size() / stride_, count);
    scale = field<glm::dvec3>(131);
    offset = field<glm::dvec3>(155);
    if (!(glm::length(scale) < 1e12 && glm::length(offset) < 1e30))
      fail("its scale or offset is damaged");
  }

  std::string generator() const {
    const std::string_view text = as_text(file_.subspan(58, 32));
    return utf8_or_western(text.substr(0, text.find('\0')));
  }

  bool has_colors() const { return layout_.color_offset > 0; }
  glm::dvec3 steps(size_t point) const { return part<glm::ivec3>(point, 0); }
  glm::vec3 color(size_t point) const { return part<glm::u16vec3>(point, layout_.color_offset); }
  float intensity(size_t point) const { return part<uint16_t>(point, 12); }

  uint64_t count;
  glm::dvec3 scale;
  glm::dvec3 offset;

 private:
  template <class T>
  T field(size_t place) const {
    return load_unaligned<T>(slice(file_, place, sizeof(T)).data());
  }

  template <class T>
  T part(size_t point, size_t place) const {
    return load_unaligned<T>(&points_[point * stride_ + place]);
  }

  std::span<const std::byte> file_;
  std::span<const std::byte> points_;
  RecordLayout layout_{};
  size_t stride_;
};

/// The points' own colours, or else greys for their intensities, or else none.
SharedArray<glm::vec4> read_colors(const Records& records) {
  glm::vec3 brightest(0);
  double total_intensity = 0;
  for (size_t i = 0; i < records.count; ++i) {
    if (records.has_colors()) brightest = glm::max(brightest, records.color(i));
    total_intensity += records.intensity(i);
  }
  // Against the specification, many files store bytes.
  const float peak = std::max({brightest.r, brightest.g, brightest.b});
  const float white = peak > 255 ? 65535 : 255;
  if (peak > 0) {
    return build_in_parallel<glm::vec4>(
        records.count, [&](size_t i) { return vertex_color_from(records.color(i) / white); });
  }
  if (total_intensity == 0) return {};
  // Scanners differ in their range, so the mean becomes a light grey.
  const auto mean = static_cast<float>(total_intensity / static_cast<double>(records.count));
  return build_in_parallel<glm::vec4>(records.count, [&](size_t i) {
    return vertex_color_from(glm::vec3(0.3F + 0.35F * records.intensity(i) / mean));
  });
}

}  // namespace

bool recognises(std::span<const std::byte> file) { return as_text(file).starts_with("LASF"); }

bool is_compressed(std::span<const std::byte> file) {
  return recognises(file) && file.size() > format_at && file[format_at] >= std::byte{64};
}

uint64_t count_points(std::span<const std::byte> file) {
  const bool has_long_count = ByteReader(slice(file, 25, 1)).byte() >= 4;
  const uint64_t count = has_long_count ? load_unaligned<uint64_t>(slice(file, 247, 8).data()) : 0;
  return count > 0 ? count : load_unaligned<uint32_t>(slice(file, 107, 4).data());
}

size_t record_size(std::span<const std::byte> file) {
  return load_unaligned<uint16_t>(slice(file, 105, 2).data());
}

Scene read(const Bytes& file, LoadContext& context) {
  if (is_compressed(file)) return helper::read(file, context);
  return read_points(file, context.options.up.has_value());
}

Scene read_points(std::span<const std::byte> file, bool ignore_up) {
  const Records records(file);
  LocalOrigin origin;
  origin(records.steps(0) * records.scale + records.offset);
  const glm::dvec3 offset = records.offset - origin.origin();
  const auto position = [&](size_t i) { return records.steps(i) * records.scale + offset; };
  Scene scene =
      make_cloud_scene({.positions = build_in_parallel<glm::vec3>(records.count, position),
                        .colors = read_colors(records)},
                       origin.origin(), "LAS");
  scene.source.generator = records.generator();
  if (!ignore_up) stand_upright(scene, Axis::positive_z);
  return scene;
}

}  // namespace diorama::las
