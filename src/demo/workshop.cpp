#include "demo/workshop.hpp"

#include "demo/shapes.hpp"

namespace diorama::demo {

Workshop::Workshop() {
  const auto add = [&](std::string name, const glm::vec3& color, float metallic, float roughness) {
    return scene.materials.add({.name = std::move(name),
                                .base_color = {color, 1.0F},
                                .metallic = metallic,
                                .roughness = roughness});
  };
  brass = add("Brass", {0.8F, 0.52F, 0.18F}, 1.0F, 0.17F);
  bronze = add("Bronze", {0.46F, 0.19F, 0.075F}, 1.0F, 0.24F);
  steel = add("Steel", {0.48F, 0.5F, 0.54F}, 1.0F, 0.18F);
  blue_lacquer = add("Blue lacquer", {0.005F, 0.016F, 0.08F}, 0.0F, 0.2F);
  red_lacquer = add("Red lacquer", {0.36F, 0.015F, 0.012F}, 0.0F, 0.2F);
  ivory = add("Ivory paint", {0.8F, 0.76F, 0.66F}, 0.0F, 0.45F);
}

void Workshop::spin(NodeId pivot, float turns) {
  constexpr float duration = 8;
  if (!clip) clip = scene.clips.add({.name = "One year"});
  // Rotations take the shorter way, so the keys are under half a turn apart.
  const int steps = static_cast<int>(3 * std::abs(turns)) + 1;
  std::vector<float> times;
  std::vector<float> values;
  for (int step = 0; step <= steps; ++step) {
    const float share = static_cast<float>(step) / static_cast<float>(steps);
    const glm::quat q = scene.nodes.local(pivot).rotation * at({}, 2 * pi * turns * share).rotation;
    times.push_back(duration * share);
    values.insert(values.end(), {q.x, q.y, q.z, q.w});
  }
  scene.clips.edit(clip).channels.push_back({.target = pivot,
                                             .property = Property::rotation,
                                             .times = std::move(times),
                                             .values = std::move(values)});
}

TextureMap Workshop::add_map(std::string name, Image image) {
  return {scene.textures.add(
      {.name = std::move(name), .origin = "the demo scene", .levels = {std::move(image)}})};
}

MaterialId Workshop::add_material(const std::string& name, SurfaceMaps maps) {
  Material material{.name = name};
  material.base_color_map = add_map(name + " colour", std::move(maps.color));
  material.occlusion_map = add_map(name + " finish", std::move(maps.occlusion_roughness_metallic));
  material.metallic_roughness_map = material.occlusion_map;
  if (!maps.normals.pixels.empty()) {
    material.normal_map = add_map(name + " normals", std::move(maps.normals));
  }
  return scene.materials.add(std::move(material));
}

MeshId Workshop::add_mesh(std::string name, const std::vector<Piece>& pieces) {
  Mesh mesh{.name = std::move(name)};
  for (const Piece& piece : pieces) {
    mesh.primitives.push_back(joined(piece.shapes));
    mesh.primitives.back().material = piece.material;
  }
  return scene.meshes.add(std::move(mesh));
}

NodeId Workshop::add_node(NodeId parent, std::string name, const Transform& local, MeshId mesh) {
  return scene.nodes.add({.name = std::move(name), .mesh = mesh}, local, parent);
}

NodeId Workshop::add_part(NodeId parent, const std::string& name, const Transform& local,
                          const std::vector<Piece>& pieces) {
  return add_node(parent, name, local, add_mesh(name, pieces));
}

}  // namespace diorama::demo
