#include "formats/obj/statements.hpp"

#include <algorithm>
#include <charconv>

#include <absl/container/flat_hash_map.h>

#include "base/progress_counter.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/limits.hpp"

namespace diorama::obj {
namespace {

/// These describe free-form geometry, or ways of rendering that no longer exist.
constexpr std::string_view unused_keywords[] = {
    "bevel",      "bmat", "c_interp", "con",  "cstype",    "ctech", "curv2",  "d_interp",
    "deg",        "end",  "hole",     "lod",  "maplib",    "mg",    "parm",   "scrv",
    "shadow_obj", "sp",   "stech",    "step", "trace_obj", "trim",  "usemap", "vp"};

/// Numbers names in order of first use.
struct NameTable {
  uint32_t operator[](std::string_view name) {
    const auto [found, is_new] = numbers.try_emplace(name, static_cast<uint32_t>(names.size()));
    if (is_new) names.push_back(name);
    return found->second;
  }

  absl::flat_hash_map<std::string_view, uint32_t> numbers;
  std::vector<std::string_view> names;
};

class StatementReader {
 public:
  StatementReader(std::string_view text, LoadContext& context) : line_(text), context_(context) {}

  Contents read() {
    constexpr size_t megabyte = 1 << 20;
    size_t megabytes_left = line_.remaining().size() / megabyte;
    ProgressCounter progress(context_.options.progress, "reading megabytes", megabytes_left);
    while (line_.next_line()) {
      read_statement(line_.word());
      for (; megabytes_left > line_.remaining().size() / megabyte; --megabytes_left)
        progress.advance();
    }
    if (painted_ > 0) apply_polypaint();
    finish_colors();
    finish_normals();
    origin_.warn_of_repairs(context_.warnings);
    return {std::move(pools_),           origin_.origin(),
            std::move(objects_.names),   std::move(materials_.names),
            std::move(libraries_.names), std::move(parts_)};
  }

 private:
  enum class Normals : uint8_t { none, given, smoothed };

  void read_statement(std::string_view keyword) {
    if (keyword == "v") {
      read_vertex();
    } else if (keyword == "f" || keyword == "l" || keyword == "p") {
      read_element(keyword[0]);
    } else if (keyword == "vt") {
      const double u = line_.number(line_.word());
      pools_.uvs.emplace_back(u, parse_number(line_.word()).value_or(0));
    } else if (keyword == "vn") {
      pools_.normals.emplace_back(line_.vector());
    } else if (keyword == "usemtl") {
      material_ = materials_[line_.rest()];
    } else if (keyword == "o" || keyword == "g") {
      object_ = objects_[line_.rest()];
    } else if (keyword == "s") {
      const std::string_view group = line_.word();
      smoothing_group_ = group == "off" || group == "0" ? 0 : smoothing_groups_[group] + 1;
    } else if (keyword == "mtllib") {
      libraries_[line_.rest()];
    } else if (keyword == "#MRGB") {
      read_polypaint(line_.word());
    } else if (keyword == "curv" || keyword == "surf") {
      context_.warnings.add("ignoring its free-form curves and surfaces; export them as polygons");
    } else if (!keyword.empty() && keyword[0] != '#' &&
               std::ranges::count(unused_keywords, keyword) == 0) {
      line_.warn_of_unknown(keyword, context_.warnings);
    }
  }

  void read_vertex() {
    pools_.positions.push_back(origin_(line_.vector()));
    check_vertex_count(pools_.positions.size());
    glm::vec4 color(1);
    for (int channel = 0; channel < 3; ++channel) {
      const std::string_view word = line_.word();
      if (word.empty() || word.starts_with('#')) return;
      color[channel] = static_cast<float>(line_.number(word));
    }
    pools_.colors.resize(pools_.positions.size(), glm::vec4(0));
    pools_.colors.back() = color;
  }

  /// ZBrush lists each vertex's mask, red, green and blue in hexadecimal, after the vertices.
  void read_polypaint(std::string_view digits) {
    constexpr size_t digits_each = 8;
    for (; digits.size() >= digits_each && painted_ < pools_.positions.size(); ++painted_) {
      uint32_t bits = UINT32_MAX;
      std::from_chars(digits.begin(), digits.begin() + digits_each, bits, 16);
      digits.remove_prefix(digits_each);
      pools_.colors.resize(std::max(pools_.colors.size(), painted_ + 1), glm::vec4(0));
      pools_.colors[painted_] = {glm::vec3(bits >> 16 & 255, bits >> 8 & 255, bits & 255) / 255.0F,
                                 1};
    }
  }

  /// OBJ counts from 1, or back from the latest with a minus.
  uint32_t index_in(size_t count, std::string_view word, const char* noun) const {
    const int64_t number = line_.integer(word);
    const int64_t index = number > 0 ? number - 1 : static_cast<int64_t>(count) + number;
    if (index < 0 || index >= static_cast<int64_t>(count)) {
      line_.refuse("the index {} is out of range for the {} {} before it", number, count, noun);
    }
    return static_cast<uint32_t>(index);
  }

  Corner read_corner(std::string_view word) const {
    const auto next_field = [&] {
      const std::string_view field = word.substr(0, std::ranges::find(word, '/') - word.begin());
      word.remove_prefix(std::min(word.size(), field.size() + 1));
      return field;
    };
    // Exporters write 0 for "none", and refer to lists that they then leave out.
    const auto optional_index = [&](size_t count, const char* noun) {
      const std::string_view field = next_field();
      return field.empty() || field == "0" || count == 0 ? Corner::none
                                                         : index_in(count, field, noun);
    };
    const uint32_t position = index_in(pools_.positions.size(), next_field(), "vertices");
    return {position, optional_index(pools_.uvs.size(), "texture coordinates"),
            optional_index(pools_.normals.size(), "normals"),
            position < pools_.colors.size() ? position : Corner::none};
  }

  void add_face() {
    const bool given = std::ranges::count(polygon_, Corner::none, &Corner::normal) == 0;
    const Normals normals =
        given ? Normals::given : (smoothing_group_ != 0 ? Normals::smoothed : Normals::none);
    for (Corner& corner : polygon_) {
      if (!given) corner.normal = normals == Normals::smoothed ? smoothing_group_ : Corner::none;
    }
    cutter_.append(polygon_, corners_for(Topology::triangles, normals));
  }

  void read_element(char kind) {
    polygon_.clear();
    for (std::string_view word = line_.word(); !word.empty() && word[0] != '#';
         word = line_.word()) {
      polygon_.push_back(read_corner(word));
    }
    if (kind == 'f' && polygon_.size() >= 3) return add_face();
    const bool is_line = kind != 'p' && polygon_.size() > 1;
    for (size_t i = is_line ? 1 : 0; i < polygon_.size(); ++i) {
      BulkVector<Corner>& corners =
          corners_for(is_line ? Topology::lines : Topology::points, Normals::none);
      if (is_line) corners.push_back(polygon_[i - 1]);
      corners.push_back(polygon_[i]);
    }
  }

  /// A file may switch material on every face, so this is one look-up and nothing more.
  BulkVector<Corner>& corners_for(Topology topology, Normals normals) {
    const auto [found, is_new] =
        part_numbers_.try_emplace({object_, material_, topology, normals}, parts_.size());
    if (is_new) {
      context_.budget.allocate(sizeof(Primitive));
      if (normals == Normals::smoothed) smoothed_parts_.push_back(parts_.size());
      parts_.push_back({object_, material_, topology});
    }
    return parts_[found->second].corners;
  }

  /// Polypaint may come after the faces that it colours.
  void apply_polypaint() {
    for (Part& part : parts_) {
      for (Corner& corner : part.corners) {
        if (corner.position < painted_) corner.color = corner.position;
      }
    }
  }

  /// Colours run to 1 or to 255. Vertices without one, marked by an alpha of 0, are white.
  void finish_colors() {
    const bool are_bytes = std::ranges::any_of(pools_.colors, [](const glm::vec4& color) {
      return std::max({color.r, color.g, color.b}) >= 2;
    });
    for (glm::vec4& color : pools_.colors) {
      color = color.a == 0 ? glm::vec4(1)
                           : vertex_color_from(glm::vec3(color) / (are_bytes ? 255.0F : 1.0F));
    }
  }

  /// Until now, the corners of smoothed parts hold their smoothing group in place of a normal.
  void finish_normals() {
    absl::flat_hash_map<std::pair<uint32_t, uint32_t>, uint32_t> normal_of;
    for (const size_t part : smoothed_parts_) {
      for (std::span<Corner> rest = parts_[part].corners; !rest.empty(); rest = rest.subspan(3)) {
        const auto at = [&](size_t i) { return pools_.positions[rest[i].position]; };
        const glm::vec3 area = glm::cross(at(1) - at(0), at(2) - at(0));
        for (Corner& corner : rest.first(3)) {
          const auto [found, is_new] =
              normal_of.try_emplace({corner.position, corner.normal}, pools_.normals.size());
          if (is_new) pools_.normals.emplace_back(0);
          corner.normal = found->second;
          pools_.normals[corner.normal] += area;
        }
      }
    }
  }

  TextScanner line_;
  LoadContext& context_;
  LocalOrigin origin_;
  VertexPools pools_;
  PolygonCutter cutter_{pools_, context_.budget};
  std::vector<Corner> polygon_;
  NameTable objects_;
  NameTable materials_;
  NameTable libraries_;
  NameTable smoothing_groups_;
  uint32_t object_ = objects_[""];
  uint32_t material_ = materials_[""];
  uint32_t smoothing_group_ = 0;
  size_t painted_ = 0;
  absl::flat_hash_map<std::tuple<uint32_t, uint32_t, Topology, Normals>, size_t> part_numbers_;
  std::vector<Part> parts_;
  std::vector<size_t> smoothed_parts_;
};

}  // namespace

Contents read_statements(std::string_view text, LoadContext& context) {
  return StatementReader(text, context).read();
}

}  // namespace diorama::obj
