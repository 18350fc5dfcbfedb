#include "formats/ply/reader.hpp"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "base/bytes.hpp"
#include "formats/classic/classic_material.hpp"
#include "formats/classic/polygon_mesh.hpp"
#include "formats/limits.hpp"
#include "formats/ply/rows.hpp"
#include "formats/ply/splats.hpp"
#include "formats/splats/splat_cloud.hpp"

namespace diorama::ply {
namespace {

/// The colours of an element, as sRGB = `offset + scale * value`.
struct ColorColumns {
  explicit ColorColumns(const Element& element)
      : columns(find_columns(element, {{"red", "green", "blue"},
                                       {"r", "g", "b"},
                                       {"diffuse_red", "diffuse_green", "diffuse_blue"}})) {
    if (columns.empty()) {
      // Meshes and clouds made from splats keep their colour as the first spherical harmonic.
      columns = find_columns(element, {{"f_dc_0", "f_dc_1", "f_dc_2"}});
      offset = 0.5;
      scale = constant_harmonic;
    } else if (const Type type = element.properties[columns[0]].type; type < Type::float32) {
      scale = type == Type::uint16 ? 1 / 65535.0 : 1 / 255.0;
    }
  }

  Columns columns;
  double offset = 0;
  double scale = 1;
};

class BodyReader {
 public:
  BodyReader(const Header& header, const TextScanner& scanner, LoadContext& context)
      : header_(header),
        rows_(header.encoding, scanner),
        context_(context),
        triangles_(std::max<size_t>(header.textures.size(), 1)) {}

  Scene read() {
    for (const Element& element : header_.elements) {
      if (element.count == 0 || element.properties.empty()) continue;
      rows_.check_room(element);
      if (element.name == "vertex" && pools_.positions.empty()) {
        read_vertices(element);
      } else {
        read_connections(element);
      }
    }
    if (pools_.positions.empty()) fail("has no vertices");
    origin_.warn_of_repairs(context_.warnings);
    return make_scene();
  }

 private:
  glm::dvec3 vector(const Columns& columns) const {
    return {rows_.value(columns[0]), rows_.value(columns[1]), rows_.value(columns.back())};
  }

  uint32_t add_color(const ColorColumns& color) {
    pools_.colors.emplace_back(color.offset + color.scale * vector(color.columns), 1);
    return static_cast<uint32_t>(pools_.colors.size() - 1);
  }

  void read_vertices(const Element& element) {
    check_vertex_count(element.count);
    const Columns position = find_columns(element, {{"x", "y", "z"}});
    if (position.empty()) fail("its vertices have no x, y and z");
    const Columns normal =
        find_columns(element, {{"nx", "ny", "nz"}, {"normal_x", "normal_y", "normal_z"}});
    const Columns uv = find_columns(
        element, {{"s", "t"}, {"u", "v"}, {"texture_u", "texture_v"}, {"texture_s", "texture_t"}});
    const ColorColumns color(element);
    pools_ = {};
    for (uint64_t row = 0; row < element.count; ++row) {
      rows_.read_row(element);
      pools_.positions.push_back(origin_(vector(position)));
      if (!normal.empty()) pools_.normals.emplace_back(vector(normal));
      if (!uv.empty()) pools_.uvs.emplace_back(vector(uv));
      if (!color.columns.empty()) add_color(color);
    }
    has_uvs_ = !uv.empty();
    has_colors_ = !color.columns.empty();
  }

  Corner corner_at(double number) const {
    if (!(number >= 0 && number < static_cast<double>(pools_.positions.size()))) {
      fail("the index {} is out of range for {} vertices", number, pools_.positions.size());
    }
    const auto index = static_cast<uint32_t>(number);
    const auto own = [&](bool has) { return has ? index : Corner::none; };
    return {index, own(has_uvs_), own(!pools_.normals.empty()), own(has_colors_)};
  }

  /// Reads any element but the vertices, and keeps what faces, strips and edges say.
  void read_connections(const Element& element) {
    const Columns indices = find_columns(element, {{"vertex_indices"}, {"vertex_index"}});
    const Columns ends = find_columns(element, {{"vertex1", "vertex2"}});
    const FaceColumns face{find_columns(element, {{"texcoord"}}),
                           find_columns(element, {{"texnumber"}}), ColorColumns(element)};
    for (uint64_t row = 0; row < element.count; ++row) {
      rows_.read_row(element);
      if (element.name == "face" && !indices.empty()) {
        add_face(rows_.list(indices[0]), face);
      } else if (element.name == "tristrips" && !indices.empty()) {
        add_strips(rows_.list(indices[0]));
      } else if (element.name == "edge" && !ends.empty()) {
        for (const size_t end : ends) lines_.push_back(corner_at(rows_.value(end)));
      }
    }
  }

  struct FaceColumns {
    Columns uvs;
    Columns texture;
    ColorColumns color;
  };

  void add_face(std::span<const double> indices, const FaceColumns& columns) {
    if (indices.size() < 3) return;
    polygon_.clear();
    for (const double index : indices) polygon_.push_back(corner_at(index));
    if (!columns.color.columns.empty() && !has_colors_) {
      const uint32_t color = add_color(columns.color);
      for (Corner& corner : polygon_) corner.color = color;
    }
    const std::span<const double> uvs =
        columns.uvs.empty() ? std::span<const double>() : rows_.list(columns.uvs[0]);
    for (size_t i = 0; i < polygon_.size() && uvs.size() == 2 * polygon_.size(); ++i) {
      polygon_[i].uv = corner_uv(polygon_[i].position, {uvs[2 * i], uvs[2 * i + 1]});
    }
    const double texture = columns.texture.empty() ? 0 : rows_.value(columns.texture[0]);
    const bool is_known = texture >= 0 && texture < static_cast<double>(triangles_.size());
    cutter_.append(polygon_, triangles_[is_known ? static_cast<size_t>(texture) : 0]);
  }

  /// Faces repeat their vertices' coordinates; sharing them lets the faces share vertices too.
  uint32_t corner_uv(uint32_t position, const glm::vec2& uv) {
    latest_uvs_.resize(pools_.positions.size(), Corner::none);
    uint32_t& latest = latest_uvs_[position];
    if (latest != Corner::none && pools_.uvs[latest] == uv) return latest;
    pools_.uvs.push_back(uv);
    return latest = static_cast<uint32_t>(pools_.uvs.size() - 1);
  }

  /// An index of -1 ends a strip.
  void add_strips(std::span<const double> indices) {
    size_t length = 0;
    for (size_t i = 0; i < indices.size(); ++i) {
      length = indices[i] < 0 ? 0 : length + 1;
      if (length < 3) continue;
      const size_t flip = length % 2;
      for (const size_t back : {1 + flip, 2 - flip, size_t{0}})
        triangles_[0].push_back(corner_at(indices[i - back]));
    }
  }

  Scene make_scene() {
    // Colours stored as floats run to 1 or to 255.
    const size_t large = std::ranges::count_if(
        pools_.colors, [](const glm::vec4& color) { return color.r + color.g + color.b > 12; });
    const float range = large > pools_.colors.size() / 100 ? 255 : 1;
    for (glm::vec4& color : pools_.colors) color = vertex_color_from(glm::vec3(color) / range);

    Scene scene;
    scene.source.format = "PLY";
    std::vector<ClassicMaterial> classic;
    for (const std::string& file : header_.textures) {
      context_.budget.allocate(sizeof(ClassicMaterial));
      classic.push_back({.name = file, .specular = 0, .diffuse_map = {file}});
    }
    const std::vector<MaterialId> materials = add_classic_materials(classic, context_, scene);
    Mesh mesh;
    for (size_t i = 0; i < triangles_.size(); ++i) {
      if (triangles_[i].empty()) continue;
      Primitive& primitive =
          mesh.primitives.emplace_back(make_primitive(pools_, triangles_[i], Topology::triangles));
      if (i < materials.size() && !primitive.uvs[0].empty()) primitive.material = materials[i];
    }
    if (!lines_.empty()) mesh.primitives.push_back(make_primitive(pools_, lines_, Topology::lines));
    if (mesh.primitives.empty()) mesh.primitives.push_back(make_point_cloud(pools_));
    scene.nodes.add({.mesh = scene.meshes.add(std::move(mesh))}, {origin_.origin()});
    finish_classic_meshes(scene);
    return scene;
  }

  const Header& header_;
  RowReader rows_;
  LoadContext& context_;
  LocalOrigin origin_;
  VertexPools pools_;
  bool has_uvs_ = false;
  bool has_colors_ = false;
  PolygonCutter cutter_{pools_, context_.budget};
  std::vector<Corner> polygon_;
  std::vector<uint32_t> latest_uvs_;           // By position.
  std::vector<BulkVector<Corner>> triangles_;  // By texture.
  BulkVector<Corner> lines_;
};

}  // namespace

bool recognises(std::span<const std::byte> file) {
  TextScanner scanner(as_text(file).substr(0, 256));
  return absl::AsciiStrToLower(std::string(scanner.any_word())) == "ply";
}

Scene read(const Bytes& file, LoadContext& context) {
  TextScanner scanner(as_text(file));
  const Header header = read_header(scanner, context.warnings);
  if (holds_splats(header, context.warnings))
    return read_splats(header, RowReader(header.encoding, scanner), context);
  return BodyReader(header, scanner, context).read();
}

}  // namespace diorama::ply
