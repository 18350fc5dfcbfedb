#include <algorithm>
#include <map>
#include <set>

#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "diorama/inspection.hpp"
#include "image/header.hpp"
#include "inspect/mesh_facts.hpp"
#include "scene/texture_use.hpp"

namespace diorama {
namespace inspect {
namespace {

/// The faults of one mesh, in its own space.
class FaultList {
 public:
  explicit FaultList(size_t most_places) : most_places_(most_places) {}

  void add(FaultKind kind, const std::array<glm::dvec3, 3>& corners) {
    Health::Faults& own = faults.at(static_cast<size_t>(kind));
    const bool is_finite = std::isfinite(glm::length(corners[0] + corners[1] + corners[2]));
    ++own.count;
    if (is_finite && own.places.size() < most_places_) own.places.push_back({{}, corners});
  }

  std::array<Health::Faults, fault_names.size()> faults;

 private:
  size_t most_places_;
};

void find_degenerate_faces(const Primitive& primitive, FaultList& list) {
  for (size_t first = 0; first < 3 * primitive.triangle_count(); first += 3) {
    const auto corner = [&](size_t i) -> glm::dvec3 {
      return primitive.positions[vertex_at(primitive, first + i)];
    };
    const glm::dvec3 a = corner(1) - corner(0);
    const glm::dvec3 b = corner(2) - corner(0);
    // Its height is within the rounding of its length.
    if (!(glm::length(glm::cross(a, b)) > 1e-7 * std::max(glm::dot(a, a), glm::dot(b, b))))
      list.add(FaultKind::degenerate_face, {corner(0), corner(1), corner(2)});
  }
}

/// The triangles that `seed` reaches over edges of two. `sides` gets 1 for those that face as it
/// does, and -1 for the others.
std::vector<uint32_t> spread_sides(const Surface& surface, uint32_t seed,
                                   std::vector<int8_t>& sides) {
  std::vector patch{seed};
  sides[seed] = 1;
  for (size_t i = 0; i < patch.size(); ++i) {
    for (uint32_t half = 3 * patch[i]; half < 3 * patch[i] + 3; ++half) {
      if (!surface.has_twin(half) || sides[surface.twins[half] / 3] != 0) continue;
      patch.push_back(surface.twins[half] / 3);
      sides[patch.back()] =
          static_cast<int8_t>(surface.agrees_with_twin(half) ? sides[patch[i]] : -sides[patch[i]]);
    }
  }
  return patch;
}

/// A closed patch should face outwards unless it is a cavity. In an open one the majority is right.
int right_side(const Surface& surface, std::span<const uint32_t> patch,
               std::span<const int8_t> sides) {
  double volume = 0;
  int64_t votes = 0;
  bool is_closed = true;
  for (const uint32_t triangle : patch) {
    volume += sides[triangle] * surface.volume_under(triangle);
    votes += sides[triangle];
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; ++half)
      is_closed &= surface.has_twin(half);
  }
  const uint32_t piece = surface.piece_of[patch.front()];
  const double least_volume = 1e-9 * std::pow(glm::length(surface.pieces[piece].bounds.size()), 3);
  if (is_closed && surface.pieces[piece].solid == piece && std::abs(volume) > least_volume)
    return volume > 0 ? 1 : -1;
  return votes >= 0 ? 1 : -1;
}

FaultList find_faults(const Mesh& mesh, size_t most_places) {
  FaultList list(most_places);
  const Surface surface(mesh);
  for (const Primitive& primitive : mesh.primitives) find_degenerate_faces(primitive, list);
  const auto start = [&](uint32_t half) { return surface.points[surface.start_of(half)]; };
  for (uint32_t half = 0; half < surface.twins.size(); ++half) {
    const uint32_t twin = surface.twins[half];
    if (twin != Surface::open && twin != Surface::crowded) continue;
    const glm::vec3& end = surface.points[surface.end_of(half)];
    list.add(twin == Surface::open ? FaultKind::open_edge : FaultKind::non_manifold_edge,
             {start(half), end, end});
  }
  std::vector<int8_t> sides(surface.triangles.size());
  for (uint32_t seed = 0; seed < sides.size(); ++seed) {
    if (sides[seed] != 0) continue;
    const std::vector<uint32_t> patch = spread_sides(surface, seed, sides);
    const int right = right_side(surface, patch, sides);
    for (const uint32_t one : patch) {
      if (sides[one] != right)
        list.add(FaultKind::flipped_face, {start(3 * one), start(3 * one + 1), start(3 * one + 2)});
    }
  }
  return list;
}

/// Returns the materials that miss a texture.
std::set<MaterialId> check_textures(const Scene& scene, Health& health) {
  std::set<std::string> names;
  std::set<TextureId> unreadable;
  for (const TextureId id : scene.textures.ids()) {
    const Texture& texture = scene.textures[id];
    for (const Image& level : texture.levels) health.texture_bytes += level.pixels.size();
    if (texture.levels.size() == 1)
      health.texture_bytes += texture.levels.front().pixels.size() / 3;
    if (!texture.levels.empty()) continue;
    try {
      const ImageHeader header = read_image_header(texture.file);
      health.texture_bytes +=
          image_size_in_bytes(PixelFormat::rgba8, header.width, header.height) * 4 / 3;
    } catch (const Error&) {
      names.insert(label_of(texture));
      unreadable.insert(id);
    }
  }
  std::set<MaterialId> lacking;
  for (const MaterialId id : scene.materials.ids()) {
    const Material& material = scene.materials[id];
    names.insert(material.missing_textures.begin(), material.missing_textures.end());
    if (!material.missing_textures.empty()) lacking.insert(id);
    for_each_map(material, [&](const TextureMap& map) {
      if (unreadable.contains(map.texture)) lacking.insert(id);
    });
  }
  health.missing_textures.assign(names.begin(), names.end());
  return lacking;
}

/// Of each of `materials` that the mesh has, in its own space.
std::map<MaterialId, Box> bounds_by_material(const Mesh& mesh,
                                             const std::set<MaterialId>& materials) {
  std::map<MaterialId, Box> boxes;
  for (const Primitive& primitive : mesh.primitives) {
    if (materials.contains(primitive.material) && !primitive.positions.empty())
      boxes[primitive.material].include(bounds(primitive));
  }
  return boxes;
}

void add_places(const Health::Faults& of_mesh, NodeId node, const Affine& world, size_t most,
                std::vector<Health::Place>& places) {
  for (const Health::Place& place : of_mesh.places) {
    if (places.size() == most) return;
    const auto& [a, b, c] = place.corners;
    places.push_back({node, {world * a, world * b, world * c}});
  }
}

}  // namespace
}  // namespace inspect

Health check_health(const Scene& scene, size_t most_places, const ProgressCallback& progress) {
  std::map<MeshId, std::vector<NodeId>> users;
  for (const NodeId node : inspect::shown_meshes(scene))
    users[scene.nodes[node].mesh].push_back(node);
  const std::vector<std::pair<MeshId, std::vector<NodeId>>> meshes(users.begin(), users.end());
  std::vector lists(meshes.size(), inspect::FaultList(0));
  ProgressCounter counter(progress, "checking meshes", meshes.size());
  parallel_for(meshes.size(), [&](size_t i) {
    lists[i] = inspect::find_faults(scene.meshes[meshes[i].first], most_places);
    counter.advance();
  });
  Health health;
  for (size_t i = 0; i < meshes.size(); ++i) {
    for (size_t kind = 0; kind < health.faults.size(); ++kind) {
      const Health::Faults& own = lists[i].faults.at(kind);
      health.faults.at(kind).count += own.count;
      for (const NodeId node : meshes[i].second)
        inspect::add_places(own, node, scene.nodes.world(node), most_places,
                            health.faults.at(kind).places);
    }
  }
  const std::set<MaterialId> lacking = inspect::check_textures(scene, health);
  std::vector<Health::Part>& parts = health.parts_missing_textures;
  for (const auto& [mesh, nodes] : meshes) {
    if (parts.size() == most_places) break;
    for (const auto& [material, box] : inspect::bounds_by_material(scene.meshes[mesh], lacking)) {
      for (size_t i = 0; i < nodes.size() && parts.size() < most_places; ++i)
        parts.push_back({nodes[i], material, scene.nodes.world(nodes[i]) * box});
    }
  }
  return health;
}

}  // namespace diorama
