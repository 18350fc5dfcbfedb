#include "formats/off/reader.hpp"

#include "base/bytes.hpp"
#include "formats/classic/classic_material.hpp"
#include "formats/classic/polygon_mesh.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/limits.hpp"

namespace diorama::off {
namespace {

/// The first word of the next line that is no comment, or empty at the end.
std::string_view next_statement(TextScanner& line) {
  while (line.next_line()) {
    const std::string_view word = line.word();
    if (!word.empty() && word[0] != '#') return word;
  }
  return {};
}

/// The letters before "OFF", which say what a vertex has. Nothing if `word` is no such keyword.
std::optional<std::string_view> prefix_of(std::string_view word) {
  const std::string_view prefix = word.substr(0, word.find("OFF"));
  const bool is_keyword = prefix != word && prefix.find_first_not_of("STCN") == prefix.npos;
  return is_keyword ? std::optional(prefix) : std::nullopt;
}

class BodyReader {
 public:
  BodyReader(std::string_view text, LoadContext& context) : line_(text), context_(context) {}

  Scene read() {
    const std::string_view keyword = next_statement(line_);
    const std::optional<std::string_view> prefix = prefix_of(keyword);
    // The keyword is optional. ModelNet's files run the first count on from it.
    std::string_view count = prefix ? keyword.substr(prefix->size() + 3) : keyword;
    if (count.empty()) count = line_.word();
    if (count == "BINARY") fail(ErrorKind::unsupported, "is binary OFF, which cannot be read");
    if (count.empty() || count[0] == '#') count = next_statement(line_);
    const int64_t vertices = line_.integer(count);
    const int64_t faces = line_.integer(line_.word());
    check_vertex_count(vertices);
    for (int64_t i = 0; i < vertices; ++i) read_vertex(prefix.value_or(""));
    for (int64_t i = 0; i < faces; ++i) read_face();
    if (pools_.positions.empty()) fail("has no vertices");
    origin_.warn_of_repairs(context_.warnings);
    return make_scene();
  }

 private:
  void read_numbers() {
    numbers_.clear();
    std::string_view word = next_statement(line_);
    if (word.empty()) fail("is truncated: it has fewer vertices or faces than it says");
    for (; !word.empty() && word[0] != '#'; word = line_.word())
      numbers_.push_back(line_.number(word));
  }

  glm::dvec3 vector_at(size_t first) const {
    if (numbers_.size() < first + 3) line_.refuse("a vertex has too few numbers");
    return {numbers_[first], numbers_[first + 1], numbers_[first + 2]};
  }

  /// Fewer than three numbers are an index into a colour map, which no file comes with.
  uint32_t add_color(size_t first, size_t end) {
    if (end < first + 3) return Corner::none;
    pools_.colors.emplace_back(vector_at(first), 1);
    return static_cast<uint32_t>(pools_.colors.size() - 1);
  }

  void read_vertex(std::string_view prefix) {
    read_numbers();
    const auto index = static_cast<uint32_t>(pools_.positions.size());
    pools_.positions.push_back(origin_(vector_at(0)));
    Corner& vertex = vertices_.emplace_back(Corner{index});
    size_t end = numbers_.size();
    if (prefix.find('N') != prefix.npos) {
      pools_.normals.emplace_back(vector_at(3));
      vertex.normal = index;
    }
    if (prefix.starts_with("ST")) {
      end -= 2;
      pools_.uvs.emplace_back(numbers_[end], numbers_[end + 1]);
      vertex.uv = index;
    }
    if (prefix.find('C') != prefix.npos)
      vertex.color = add_color(pools_.normals.empty() ? 3 : 6, end);
  }

  void read_face() {
    read_numbers();
    if (!(numbers_[0] >= 0 && numbers_[0] < static_cast<double>(numbers_.size())))
      line_.refuse("a face lacks some of its {} corners", numbers_[0]);
    const auto count = static_cast<size_t>(numbers_[0]);
    const uint32_t color = add_color(count + 1, numbers_.size());
    polygon_.clear();
    for (const double index : std::span(numbers_).subspan(1, count)) {
      if (!(index >= 0 && index < static_cast<double>(vertices_.size())))
        line_.refuse("the index {} is out of range for {} vertices", index, vertices_.size());
      Corner& corner = polygon_.emplace_back(vertices_[static_cast<size_t>(index)]);
      if (color != Corner::none) corner.color = color;
    }
    if (count >= 3) return cutter_.append(polygon_, corners_[2]);
    for (const Corner& corner : polygon_) corners_.at(count - 1).push_back(corner);
  }

  Scene make_scene() {
    const bool are_bytes = std::ranges::any_of(pools_.colors, [](const glm::vec4& color) {
      return std::max({color.r, color.g, color.b}) > 1;
    });
    for (glm::vec4& color : pools_.colors)
      color = vertex_color_from(glm::vec3(color) / (are_bytes ? 255.0F : 1.0F));
    Mesh mesh;
    for (size_t i = 0; i < corners_.size(); ++i) {
      if (!corners_.at(i).empty())
        mesh.primitives.push_back(
            make_primitive(pools_, corners_.at(i), static_cast<Topology>(i + 1)));
    }
    if (mesh.primitives.empty()) mesh.primitives.push_back(make_point_cloud(pools_));
    Scene scene;
    scene.source.format = "OFF";
    scene.nodes.add({"<OFFRoot>", scene.meshes.add(std::move(mesh))}, {origin_.origin()});
    finish_classic_meshes(scene);
    return scene;
  }

  TextScanner line_;
  LoadContext& context_;
  LocalOrigin origin_;
  VertexPools pools_;
  PolygonCutter cutter_{pools_, context_.budget};
  BulkVector<Corner> vertices_;
  std::array<BulkVector<Corner>, 3> corners_;  // Of points, lines and triangles.
  std::vector<double> numbers_;
  std::vector<Corner> polygon_;
};

}  // namespace

bool recognises(std::span<const std::byte> file) {
  TextScanner line(as_text(file).substr(0, 1 << 12));
  return prefix_of(next_statement(line)).has_value();
}

Scene read(const Bytes& file, LoadContext& context) {
  return BodyReader(as_text(file), context).read();
}

}  // namespace diorama::off
