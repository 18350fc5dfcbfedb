#include "import/3mf/meshes.hpp"

#include <charconv>

namespace diorama::threemf {
namespace {

/// "#RRGGBB" or "#RRGGBBAA", in sRGB.
glm::vec4 parse_color(std::string_view text) {
  glm::vec4 channels(255);
  for (size_t i = 0; i < 4 && text.size() >= 3 + 2 * i; ++i) {
    uint8_t byte = 255;
    std::from_chars(&text[1 + 2 * i], &text[1 + 2 * i] + 2, byte, 16);
    channels[static_cast<int>(i)] = byte;
  }
  return {glm::vec3(vertex_color_from(channels / 255.0F)), channels.a / 255};
}

Wrap wrap_named(std::string_view style) {
  if (style == "mirror") return Wrap::mirrored_repeat;
  return style == "clamp" || style == "none" ? Wrap::clamp_to_edge : Wrap::repeat;
}

}  // namespace

MeshReader::MeshReader(const pugi::xml_node& resources, Package& package,
                       helper::Imported& imported, Budget& budget)
    : imported_(imported), budget_(budget) {
  for_each_child(resources, "basematerials", [&](const pugi::xml_node& group) {
    for_each_child(group, "base", [&](const pugi::xml_node& base) {
      const glm::vec4 color = parse_color(base.attribute("displaycolor").value());
      // Slicers write an alpha of 0 for solid parts.
      groups_[group.attribute("id").as_uint()].push_back(
          {add_material({.name = base.attribute("name").value(),
                         .diffuse = color,
                         .opacity = color.a > 0 ? color.a : 1})});
    });
  });
  for_each_child(resources, "colorgroup", [&](const pugi::xml_node& group) {
    for_each_child(group, "color", [&](const pugi::xml_node& color) {
      groups_[group.attribute("id").as_uint()].push_back(
          {.color = static_cast<uint32_t>(pools_.colors.size())});
      pools_.colors.emplace_back(glm::vec3(parse_color(color.attribute("color").value())), 1);
    });
  });
  for_each_child(resources, "texture2dgroup", [&](const pugi::xml_node& group) {
    read_texture_group(group, resources, package);
  });
}

MaterialId MeshReader::add_material(ClassicMaterial material) {
  budget_.allocate(sizeof(material));
  imported_.materials.push_back(std::move(material));
  return imported_.scene.materials.add({});
}

void MeshReader::read_texture_group(const pugi::xml_node& group, const pugi::xml_node& resources,
                                    Package& package) {
  const pugi::xml_node texture =
      resources.find_child_by_attribute("id", group.attribute("texid").value());
  const std::string path = texture.attribute("path").value();
  ClassicMaterial classic{.name = path};
  if (package.contains(path)) {
    Bytes& image = images_[path];
    if (image.empty())
      image = Bytes::copy_of(std::as_bytes(std::span<const char>(package.read(path))));
    classic.diffuse_map = {.file = path, .embedded = image};
    classic.diffuse_map.placement.sampler.wrap_u =
        wrap_named(texture.attribute("tilestyleu").value());
    classic.diffuse_map.placement.sampler.wrap_v =
        wrap_named(texture.attribute("tilestylev").value());
  } else {
    imported_.scene.source.warnings.push_back(
        fmt::format("lacks its texture {}; going on without it", quote(path)));
  }
  const MaterialId material = add_material(classic);
  for_each_child(group, "tex2coord", [&](const pugi::xml_node& uv) {
    groups_[group.attribute("id").as_uint()].push_back(
        {material, static_cast<uint32_t>(pools_.uvs.size())});
    pools_.uvs.emplace_back(number_of(uv, "u"), number_of(uv, "v"));
  });
}

MeshReader::Property MeshReader::property(unsigned group, unsigned index) const {
  const auto found = groups_.find(group);
  return found != groups_.end() && index < found->second.size() ? found->second[index] : Property{};
}

Mesh MeshReader::read(const pugi::xml_node& object) {
  const pugi::xml_node element = child_of(object, "mesh");
  pools_.positions.clear();
  for_each_child(child_of(element, "vertices"), "vertex", [&](const pugi::xml_node& vertex) {
    const glm::vec3 position(number_of(vertex, "x"), number_of(vertex, "y"),
                             number_of(vertex, "z"));
    if (!std::isfinite(glm::length(glm::dvec3(position)))) fail("a vertex is NaN or infinite");
    pools_.positions.push_back(position);
  });

  const unsigned own_group = object.attribute("pid").as_uint();
  const unsigned own_index = object.attribute("pindex").as_uint();
  std::map<std::pair<MaterialId, bool>, std::vector<Corner>> parts;
  for_each_child(child_of(element, "triangles"), "triangle", [&](const pugi::xml_node& triangle) {
    const unsigned group = triangle.attribute("pid").as_uint(own_group);
    const unsigned first = triangle.attribute("p1").as_uint(own_index);
    const Property shared = property(group, first);
    std::vector<Corner>& corners = parts[{shared.material, shared.color != Corner::none}];
    for (const auto& [vertex, own] : {std::pair("v1", "p1"), {"v2", "p2"}, {"v3", "p3"}}) {
      const double index = number_of(triangle, vertex);
      if (!(index >= 0 && index < static_cast<double>(pools_.positions.size()))) {
        fail("the index {} is out of range for {} vertices", index, pools_.positions.size());
      }
      const Property corner = property(group, triangle.attribute(own).as_uint(first));
      corners.push_back(
          {.position = static_cast<uint32_t>(index), .uv = corner.uv, .color = corner.color});
    }
  });

  Mesh mesh{object.attribute("name").value()};
  for (const auto& [kind, corners] : parts) {
    mesh.primitives.push_back(make_primitive(pools_, corners, Topology::triangles));
    mesh.primitives.back().material = kind.first;
  }
  return mesh;
}

}  // namespace diorama::threemf
