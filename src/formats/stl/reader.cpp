#include "formats/stl/reader.hpp"

#include <absl/strings/match.h>
#include <glm/ext/vector_uint3_sized.hpp>

#include "base/bytes.hpp"
#include "formats/classic/classic_material.hpp"
#include "formats/classic/polygon_mesh.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/encoding.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

// Facet normals are often wrong or zero, so they are ignored: flat shading finds the true ones.

namespace diorama::stl {
namespace {

constexpr size_t title_size = 80;
constexpr size_t header_size = title_size + sizeof(uint32_t);
constexpr size_t facet_size = 50;

uint64_t claimed_facets(std::span<const std::byte> file) {
  return load_unaligned<uint32_t>(&file[title_size]);
}

bool is_word(std::string_view word, const char* keyword) {
  return absl::EqualsIgnoreCase({word.data(), word.size()}, keyword);
}

/// Many binary files start with "solid" too, but a count of facets always has a zero byte or more.
bool is_text(std::span<const std::byte> file) {
  const std::string_view start = as_text(file).substr(0, 512);
  const bool has_zeros =
      start.substr(0, header_size + facet_size).find('\0') != std::string_view::npos;
  return !has_zeros && is_word(skip_leading_blanks(start).substr(0, 5), "solid");
}

/// Two conventions share a facet's spare 16 bits. Materialise's names a colour in the title, puts
/// red first and sets the top bit for "no colour"; VisCAM's puts blue first and sets it for
/// "colour".
SharedArray<glm::vec4> read_colors(std::span<const std::byte> file, size_t facets) {
  const size_t tag = as_text(file.first(title_size - 4)).find("COLOR=");
  const bool is_materialise = tag != std::string_view::npos;
  glm::vec4 plain(0.6F, 0.6F, 0.6F, 1);
  if (is_materialise)
    plain = vertex_color_from(glm::vec3(load_unaligned<glm::u8vec3>(&file[tag + 6])) / 255.0F);

  std::vector<glm::vec4> colors;
  for (size_t facet = 0; facet < facets; ++facet) {
    const auto bits = load_unaligned<uint16_t>(&file[header_size + (facet + 1) * facet_size - 2]);
    if (bits == 0 || (bits >> 15 == 1) == is_materialise) continue;
    const glm::vec3 rgb = glm::vec3(bits & 31, bits >> 5 & 31, bits >> 10 & 31) / 31.0F;
    colors.resize(3 * facets, plain);
    std::fill_n(&colors[3 * facet], 3,
                vertex_color_from(is_materialise ? rgb : glm::vec3(rgb.b, rgb.g, rgb.r)));
  }
  return colors;
}

std::vector<Mesh> read_binary(std::span<const std::byte> file, LocalOrigin& origin) {
  if (file.size() < header_size)
    fail("is truncated: a binary STL has at least {} bytes", header_size);
  const uint64_t present = (file.size() - header_size) / facet_size;
  // Programs that stream their output leave the count at 0.
  const uint64_t facets = claimed_facets(file) != 0 ? claimed_facets(file) : present;
  if (facets > present) fail("is truncated: it has {} of its {} triangles", present, facets);
  check_vertex_count(3 * facets);
  Primitive primitive{.colors = read_colors(file, facets)};
  primitive.positions = SharedArray<glm::vec3>::build(3 * facets, [&](std::span<glm::vec3> out) {
    for (size_t i = 0; i < out.size(); ++i) {
      out[i] = origin(load_unaligned<glm::vec3>(
          &file[header_size + i / 3 * facet_size + (1 + i % 3) * sizeof(glm::vec3)]));
    }
  });
  return {Mesh{"", {primitive}}};
}

std::vector<Mesh> read_text(std::string_view text, LocalOrigin& origin, Budget& budget) {
  std::vector<Mesh> meshes;
  std::string name;
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> loop;
  bool is_open = false;
  TextScanner scanner(text);
  const auto number = [&] { return scanner.number(scanner.any_word()); };
  const auto end_solid = [&] {
    check_vertex_count(positions.size());
    if (!positions.empty()) meshes.push_back({name, {{.positions = std::exchange(positions, {})}}});
    budget.allocate(sizeof(Primitive));
  };
  for (std::string_view word = scanner.any_word(); !word.empty(); word = scanner.any_word()) {
    if (is_word(word, "vertex")) {
      loop.push_back(origin(glm::dvec3{number(), number(), number()}));
    } else if (is_word(word, "endloop")) {
      if (loop.size() < 3) scanner.refuse("a facet has only {} vertices", loop.size());
      for (size_t i = 2; i < loop.size(); ++i)
        positions.insert(positions.end(), {loop[0], loop[i - 1], loop[i]});
      loop.clear();
    } else if (is_word(word, "solid") || is_word(word, "endsolid")) {
      end_solid();
      is_open = word.size() == 5;
      // In a file that is one long line, the name ends where the first facet starts.
      const bool has_facets =
          TextScanner(scanner).rest().substr(0, 256).find("facet normal") != std::string_view::npos;
      name = has_facets ? "" : utf8_or_western(scanner.rest());
    }
  }
  if (is_open || !loop.empty()) fail("is truncated: it ends without 'endsolid'");
  end_solid();
  return meshes;
}

}  // namespace

bool recognises(std::span<const std::byte> file) {
  const bool fits_binary =
      file.size() > header_size && file.size() == header_size + claimed_facets(file) * facet_size;
  return fits_binary || is_text(file);
}

Scene read(const Bytes& file, LoadContext& context) {
  LocalOrigin origin;
  std::vector<Mesh> meshes =
      is_text(file) ? read_text(as_text(file), origin, context.budget) : read_binary(file, origin);
  if (meshes.empty() || meshes[0].primitives[0].positions.empty()) fail("has no triangles");
  origin.warn_of_repairs(context.warnings);
  Scene scene;
  scene.source.format = "STL";
  for (const Mesh& mesh : meshes)
    scene.nodes.add({mesh.name, scene.meshes.add(mesh)}, {origin.origin()});
  finish_classic_meshes(scene);
  return scene;
}

}  // namespace diorama::stl
