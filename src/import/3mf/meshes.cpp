#include "import/3mf/meshes.hpp"

#include "formats/classic/revolve.hpp"

namespace diorama::threemf {
namespace {

/// A positive attribute, or `fallback` if it is absent.
float length_of(const pugi::xml_node& element, const char* name, float fallback) {
  const pugi::xml_attribute attribute = attribute_of(element, name);
  if (!attribute) return fallback;
  const double length = number_of(element, attribute.name());
  if (!(length >= 0 && length < 1e18)) fail("the '{}' of a {} is {}", name, element.name(), length);
  return static_cast<float>(length);
}

}  // namespace

MaterialId Filaments::operator[](unsigned number) {
  if (number == 0 || number > colors_.size() || colors_[number - 1].empty()) return {};
  MaterialId& id = materials_[number];
  if (!id) {
    id = add_material(
        {.name = fmt::format("filament {}", number), .diffuse = parse_color(colors_[number - 1])},
        imported_, budget_);
  }
  return id;
}

uint32_t MeshReader::vertex_index(const pugi::xml_node& element, const char* name) const {
  const double index = number_of(element, name);
  if (!(index >= 0 && index < static_cast<double>(vertex_count_)))
    fail("the index {} is out of range for {} vertices", index, vertex_count_);
  return static_cast<uint32_t>(index);
}

BulkVector<Corner>& MeshReader::corners_for(const Property& property, unsigned filament,
                                            bool is_smooth) {
  const bool is_colored = property.color != Corner::none;
  const MaterialId material =
      property.material || is_colored ? property.material : filaments_[filament];
  return parts_[{material, is_colored, is_smooth}];
}

void MeshReader::add_triangle(const pugi::xml_node& triangle, const Defaults& defaults) {
  const unsigned group = triangle.attribute("pid").as_uint(defaults.group);
  const unsigned first = triangle.attribute("p1").as_uint(defaults.index);
  const std::array vertices{vertex_index(triangle, "v1"), vertex_index(triangle, "v2"),
                            vertex_index(triangle, "v3")};
  const std::string_view painting =
      triangle.attribute("paint_color")
          .as_string(attribute_of(triangle, "mmu_segmentation").value());
  if (!painting.empty()) {
    const auto at = [&](size_t i) { return pools_.positions[vertices.at(i)]; };
    for_each_painted_piece(
        painting, {at(0), at(1), at(2)}, [&](const auto& piece, unsigned filament) {
          BulkVector<Corner>& corners =
              corners_for({}, filament > 0 ? filament : defaults.filament, false);
          for (const glm::vec3& position : piece) {
            corners.push_back({static_cast<uint32_t>(pools_.positions.size())});
            pools_.positions.push_back(position);
          }
        });
    return;
  }
  BulkVector<Corner>& corners = corners_for(groups_.find(group, first), defaults.filament, false);
  for (size_t i = 0; const char* own : {"p1", "p2", "p3"}) {
    const Property corner = groups_.find(group, triangle.attribute(own).as_uint(first));
    corners.push_back({.position = vertices.at(i++), .uv = corner.uv, .color = corner.color});
  }
}

/// Beams are cones, and their round caps are whole spheres, one for each vertex.
void MeshReader::add_lattice(const pugi::xml_node& lattice, const Defaults& defaults) {
  constexpr uint32_t sides = 10;
  if (std::string_view(lattice.attribute("clippingmode").as_string("none")) != "none")
    imported_.scene.source.warnings.emplace_back("its beam lattice is shown without its clipping");
  const auto property_of = [&](const pugi::xml_node& element, const char* index) {
    return groups_.find(
        element.attribute("pid").as_uint(lattice.attribute("pid").as_uint(defaults.group)),
        element.attribute(index).as_uint(lattice.attribute("pindex").as_uint(defaults.index)));
  };
  const auto add = [&](std::span<const ProfilePoint> profile, glm::vec3 base, const glm::vec3& axis,
                       const Property& property) {
    BulkVector<Corner>& corners = corners_for(property, defaults.filament, true);
    const size_t before = corners.size();
    revolve(profile, base, axis, sides, pools_, corners, budget_);
    for (Corner& corner : std::span(corners).subspan(before))
      corner = {corner.position, property.uv, corner.normal, property.color};
  };
  std::map<uint32_t, std::pair<float, Property>> balls;
  const auto add_ball = [&](uint32_t vertex, float radius, const Property& property) {
    if (radius > balls[vertex].first) balls[vertex] = {radius, property};
  };
  const float ball_radius = length_of(lattice, "ballradius", 0);
  const bool has_all_balls = attribute_of(lattice, "ballmode").value() == std::string_view("all");
  for_each_child(child_of(lattice, "beams"), "beam", [&](const pugi::xml_node& beam) {
    const std::array ends{vertex_index(beam, "v1"), vertex_index(beam, "v2")};
    const glm::vec3 span = pools_.positions[ends[1]] - pools_.positions[ends[0]];
    const float length = glm::length(span);
    if (!std::isnormal(length) || length < length_of(lattice, "minlength", 0)) return;
    const float first_radius = length_of(beam, "r1", length_of(lattice, "radius", 0));
    const glm::vec2 radii(first_radius, length_of(beam, "r2", first_radius));
    const Property property = property_of(beam, "p1");
    glm::bvec2 is_butt;
    for (int end = 0; end < 2; ++end) {
      is_butt[end] =
          beam.attribute(end == 0 ? "cap1" : "cap2").as_string(lattice.attribute("cap").value()) ==
          std::string_view("butt");
      add_ball(ends.at(end),
               std::max(is_butt[end] ? 0 : radii[end], has_all_balls ? ball_radius : 0), property);
    }
    add(cone_profile(radii, length, is_butt), pools_.positions[ends[0]], span / length, property);
  });
  for_each_child(child_of(lattice, "balls"), "ball", [&](const pugi::xml_node& ball) {
    add_ball(vertex_index(ball, "vindex"), length_of(ball, "r", ball_radius),
             property_of(ball, "p"));
  });
  for (const auto& [vertex, ball] : balls)
    add(sphere_profile(ball.first, sides / 2 + 1), pools_.positions[vertex], {0, 0, 1},
        ball.second);
}

Mesh MeshReader::read(const pugi::xml_node& object, unsigned filament,
                      const std::map<unsigned, SlicerPart>& volumes) {
  const pugi::xml_node element = child_of(object, "mesh");
  pools_.positions.clear();
  for_each_child(child_of(element, "vertices"), "vertex", [&](const pugi::xml_node& vertex) {
    const glm::vec3 position(number_of(vertex, "x"), number_of(vertex, "y"),
                             number_of(vertex, "z"));
    if (!(glm::length(glm::dvec3(position)) < 1e36)) fail("a vertex is NaN or infinite");
    pools_.positions.push_back(position);
  });
  vertex_count_ = pools_.positions.size();

  const Defaults own{object.attribute("pid").as_uint(), object.attribute("pindex").as_uint(),
                     filament};
  unsigned number = 0;
  for_each_child(child_of(element, "triangles"), "triangle", [&](const pugi::xml_node& triangle) {
    const auto after = volumes.upper_bound(number++);
    if (after == volumes.begin()) return add_triangle(triangle, own);
    const SlicerPart& volume = std::prev(after)->second;
    if (volume.is_printed)
      add_triangle(triangle,
                   {own.group, own.index, volume.filament > 0 ? volume.filament : filament});
  });
  if (const pugi::xml_node lattice = child_of(element, "beamlattice")) add_lattice(lattice, own);

  Mesh mesh{object.attribute("name").value()};
  for (const auto& [kind, corners] : std::exchange(parts_, {})) {
    mesh.primitives.push_back(make_primitive(pools_, corners, Topology::triangles));
    mesh.primitives.back().material = std::get<MaterialId>(kind);
  }
  return mesh;
}

}  // namespace diorama::threemf
