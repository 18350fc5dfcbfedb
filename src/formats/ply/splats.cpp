#include "formats/ply/splats.hpp"

#include <numbers>

#include "formats/classic/polygon_mesh.hpp"
#include "formats/splats/splat_cloud.hpp"

namespace diorama::ply {
namespace {

const Element* find_element(const Header& header, std::string_view name) {
  const auto found = std::ranges::find(header.elements, name, &Element::name);
  return found != header.elements.end() && found->count > 0 ? &*found : nullptr;
}

constexpr std::array plain_names{"x",      "y",       "z",      "f_dc_0", "f_dc_1",
                                 "f_dc_2", "opacity", "rot_1",  "rot_2",  "rot_3",
                                 "rot_0",  "scale_0", "scale_1"};

bool has_column(const Element& element, const char* name) {
  return !find_columns(element, {{name}}).empty();
}

Columns plain_columns(const Element& element) {
  Columns columns;
  for (const char* name : plain_names) {
    if (!has_column(element, name)) return {};
    columns.push_back(find_columns(element, {{name}})[0]);
  }
  return columns;
}

Columns packed_columns(const Element& element) {
  return find_columns(element,
                      {{"packed_position", "packed_scale", "packed_rotation", "packed_color"}});
}

/// All of red's come first, then green's and blue's.
Columns harmonic_columns(const Element* element) {
  Columns columns;
  while (element != nullptr && columns.size() < size_t{3} * 80) {
    const Columns next = find_columns(*element, {{fmt::format("f_rest_{}", columns.size())}});
    if (next.empty()) break;
    columns.push_back(next[0]);
  }
  return columns;
}

/// Fields of the given widths, highest first, each as a share of its range.
template <int Count>
glm::vec<Count, float> unpack(double word, const glm::vec<Count, int>& widths) {
  auto bits = static_cast<uint32_t>(word >= 0 && word <= UINT32_MAX ? word : 0);
  glm::vec<Count, float> shares;
  for (int i = Count; i-- > 0; bits >>= widths[i]) {
    const uint32_t most = (1U << widths[i]) - 1;
    shares[i] = static_cast<float>(bits & most) / static_cast<float>(most);
  }
  return shares;
}

class SplatReader {
 public:
  SplatReader(const Header& header, RowReader& rows, LoadContext& context)
      : header_(header),
        rows_(rows),
        context_(context),
        vertices_(*find_element(header, "vertex")),
        is_packed_(!packed_columns(vertices_).empty()),
        shaded_(is_packed_ ? find_element(header, "sh") : &vertices_),
        harmonics_(harmonic_columns(shaded_)) {}

  Scene read() {
    if (shaded_ != nullptr && shaded_->count != vertices_.count)
      fail("has harmonics for {} of {} splats", shaded_->count, vertices_.count);
    rows_.check_room(vertices_);
    SplatCloud cloud(vertices_.count, harmonics_.size() / 3, context_);
    for (const Element& element : header_.elements) {
      if (element.properties.empty()) continue;
      rows_.check_room(element);
      if (element.name == "chunk" && is_packed_) {
        read_chunks(element);
        continue;
      }
      for (uint64_t row = 0; row < element.count; ++row) {
        rows_.read_row(element);
        if (&element == &vertices_) cloud.set(row, is_packed_ ? packed_splat(row) : plain_splat());
        if (&element == shaded_) read_harmonics(row, cloud);
      }
    }
    origin_.warn_of_repairs(context_.warnings);
    return cloud.make_scene("PLY splats", {origin_.origin()});
  }

 private:
  /// The least and the greatest values of 256 splats.
  struct Chunk {
    std::array<glm::vec3, 2> position;
    std::array<glm::vec3, 2> scale;
    std::array<glm::vec3, 2> color{glm::vec3(0), glm::vec3(1)};
  };

  glm::dvec3 three(const Columns& columns, size_t first, size_t step = 1) const {
    return {rows_.value(columns[first]), rows_.value(columns[first + step]),
            rows_.value(columns[first + 2 * step])};
  }

  Splat plain_splat() {
    const auto value = [&](size_t place) {
      return static_cast<float>(rows_.value(columns_[place]));
    };
    // Flat splats have two scales.
    const float thickness =
        third_scale_.empty() ? 0 : std::exp(static_cast<float>(rows_.value(third_scale_[0])));
    return {
        origin_(three(columns_, 0)),
        {std::exp(value(11)), std::exp(value(12)), thickness},
        {three(columns_, 7), value(10)},
        {0.5F + constant_harmonic * glm::vec3(three(columns_, 3)), 1 / (1 + std::exp(-value(6)))}};
  }

  void read_chunks(const Element& element) {
    const Columns shape = find_columns(
        element, {{"min_x", "min_y", "min_z", "max_x", "max_y", "max_z", "min_scale_x",
                   "min_scale_y", "min_scale_z", "max_scale_x", "max_scale_y", "max_scale_z"}});
    const Columns color =
        find_columns(element, {{"min_r", "min_g", "min_b", "max_r", "max_g", "max_b"}});
    if (shape.empty()) fail("its chunks lack their ranges");
    for (uint64_t row = 0; row < element.count; ++row) {
      rows_.read_row(element);
      Chunk& chunk = chunks_.emplace_back(
          Chunk{{three(shape, 0), three(shape, 3)}, {three(shape, 6), three(shape, 9)}});
      if (!color.empty()) chunk.color = {three(color, 0), three(color, 3)};
    }
  }

  Splat packed_splat(uint64_t row) const {
    constexpr size_t chunk_size = 256;
    if (row / chunk_size >= chunks_.size())
      fail("has {} chunks for {} splats", chunks_.size(), vertices_.count);
    const Chunk& chunk = chunks_[row / chunk_size];
    const auto within = [](const std::array<glm::vec3, 2>& range, const glm::vec3& shares) {
      return glm::mix(range[0], range[1], shares);
    };
    const glm::ivec3 widths(11, 10, 11);
    const glm::vec4 fields = unpack<4>(rows_.value(columns_[2]), {2, 10, 10, 10});
    const glm::vec4 turn = from_smallest_three(
        (glm::vec3(fields[1], fields[2], fields[3]) - 0.5F) * std::numbers::sqrt2_v<float>,
        std::lrint(3 * fields[0]));
    const glm::vec4 color = unpack<4>(rows_.value(columns_[3]), glm::ivec4(8));
    return {within(chunk.position, unpack<3>(rows_.value(columns_[0]), widths)),
            glm::exp(within(chunk.scale, unpack<3>(rows_.value(columns_[1]), widths))),
            {turn[1], turn[2], turn[3], turn[0]},
            {within(chunk.color, color), color.a}};
  }

  void read_harmonics(uint64_t row, SplatCloud& cloud) const {
    for (size_t k = 0; k < cloud.harmonic_count(); ++k) {
      const glm::vec3 stored = three(harmonics_, k, harmonics_.size() / 3);
      cloud.set_harmonic(row, k, is_packed_ ? (stored + 0.5F) / 32.0F - 4.0F : stored);
    }
  }

  const Header& header_;
  RowReader& rows_;
  LoadContext& context_;
  const Element& vertices_;
  bool is_packed_;
  const Element* shaded_;  // The element with the harmonics, if any.
  Columns harmonics_;
  Columns columns_ = is_packed_ ? packed_columns(vertices_) : plain_columns(vertices_);
  Columns third_scale_ = find_columns(vertices_, {{"scale_2"}});
  std::vector<Chunk> chunks_;
  LocalOrigin origin_;
};

}  // namespace

bool holds_splats(const Header& header, Warnings& warnings) {
  const Element* const vertices = find_element(header, "vertex");
  if (vertices == nullptr || find_element(header, "face") != nullptr) return false;
  const auto has = [&](const char* name) { return has_column(*vertices, name); };
  const auto* const missing = std::ranges::find_if_not(plain_names, has);
  if (missing == plain_names.end() || !packed_columns(*vertices).empty()) return true;
  if (has("rot_0") || has("scale_0"))
    warnings.add("its splats lack the property '{}', so they are drawn as points", *missing);
  return false;
}

Scene read_splats(const Header& header, RowReader rows, LoadContext& context) {
  return SplatReader(header, rows, context).read();
}

}  // namespace diorama::ply
