#include "inspect/cutter.hpp"

#include <algorithm>
#include <ranges>

#include <glm/gtc/matrix_inverse.hpp>

#include "base/parallel.hpp"
#include "diorama/srgb.hpp"
#include "inspect/caps.hpp"
#include "scene/deformation.hpp"

namespace diorama::inspect {
namespace {

/// Those that remove some of a box, in its space; or nothing if one removes all of it.
std::optional<std::vector<Plane>> planes_through(const Box& box, const Affine& world,
                                                 std::span<const Section> sections) {
  std::vector<Plane> planes;
  for (const Section& section : sections) {
    const Plane plane{section.normal * glm::dmat3(world.linear),
                      glm::dot(section.normal, world.translation - section.point)};
    const double middle = plane.height(box.center());
    const double reach = glm::dot(glm::abs(plane.normal), box.size()) / 2;
    if (box.empty() || !(middle + reach > 0)) continue;
    if (middle - reach >= 0) return std::nullopt;
    planes.push_back(plane);
  }
  return planes;
}

/// `own` is left out.
void clip_all(std::vector<Primitive>& primitives, std::span<const Plane> planes,
              const Plane* own = nullptr) {
  parallel_for(primitives.size(), [&](size_t i) {
    for (const Plane& plane : planes) {
      if (&plane != own) primitives[i] = clip(primitives[i], plane);
    }
  });
  std::erase_if(primitives, [](const Primitive& one) { return one.positions.empty(); });
}

/// A skinned mesh is posed in a space of its own, which its node does not place.
void move_into_node(PlacedMesh& placed, const Affine& node_world) {
  const Affine change = inverse(node_world) * placed.world;
  const glm::mat3 of_normals = glm::inverseTranspose(change.linear);
  const auto map = []<class T>(SharedArray<T>& array, const auto& convert) {
    array = build_in_parallel<T>(array.size(), [&](size_t i) { return convert(array[i]); });
  };
  for (Primitive& one : placed.mesh.primitives) {
    map(one.positions, [&](const glm::dvec3& point) { return change * point; });
    map(one.normals, [&](const glm::vec3& normal) { return glm::normalize(of_normals * normal); });
    map(one.tangents, [&](const glm::vec4& way) {
      return glm::vec4(glm::normalize(change.linear * glm::vec3(way)), way.w);
    });
  }
  placed.world = node_world;
  placed.facts = std::make_shared<MeshFacts>(placed.mesh);
}

/// Adds the materials that cuts need to a scene's, each once.
class StandIns {
 public:
  StandIns(Table<Material>& materials, const Options::Caps& look)
      : materials_(materials), look_(look) {}

  MaterialId cap(MaterialId solid) {
    if (caps_.contains(solid)) return caps_[solid];
    const glm::vec3 own = glm::max(glm::vec3(copy_of(solid).base_color), 0.0F);
    // Mixing the square roots is about as even to the eye as mixing in sRGB.
    const glm::vec3 root =
        glm::mix(glm::sqrt(own), glm::sqrt(srgb_to_linear(look_.color)), look_.tint);
    return caps_[solid] = add(
               {.name = "Cap", .base_color = {root * root, 1}, .metallic = 0, .roughness = 0.8F},
               solid);
  }

  /// A see-through material stays as it is, since its back would dim it twice.
  MaterialId double_sided(MaterialId wall) {
    if (walls_.contains(wall)) return walls_[wall];
    Material material = copy_of(wall);
    const bool stays = std::exchange(material.double_sided, true) ||
                       material.alpha_mode == AlphaMode::blend ||
                       material.transmission.strength > 0;
    return walls_[wall] = stays ? wall : add(material, wall);
  }

  std::map<MaterialId, MaterialId> originals;

 private:
  Material copy_of(MaterialId id) const {
    return materials_.contains(id) ? materials_[id] : Material();
  }

  MaterialId add(const Material& material, MaterialId original) {
    return originals.emplace(materials_.add(material), original).first->first;
  }

  Table<Material>& materials_;
  const Options::Caps& look_;
  std::map<MaterialId, MaterialId> caps_;
  std::map<MaterialId, MaterialId> walls_;
};

void erase_removed_sprites(Scene& scene, std::span<const Section> sections) {
  for (const SpriteId id : scene.sprites.ids()) {
    const Sprite& sprite = scene.sprites[id];
    const glm::dvec3 place = scene.nodes.contains(sprite.node)
                                 ? scene.nodes.world(sprite.node) * sprite.position
                                 : sprite.position;
    if (std::ranges::any_of(sections, [&](const Section& one) {
          return glm::dot(place - one.point, one.normal) > 0;
        }))
      scene.sprites.erase(id);
  }
}

}  // namespace

std::optional<Cutter::Cut> Cutter::cut_node(const Scene& scene, NodeId node,
                                            std::span<const Section> sections,
                                            bool has_caps) const {
  const Affine& world = scene.nodes.world(node);
  std::optional<PlacedMesh> placed;
  if (is_deformed(scene, node)) placed = facts_.place(scene, node);
  if (placed && placed->world != world) move_into_node(*placed, world);
  const MeshFacts& facts = placed ? *placed->facts : facts_.of(scene.nodes[node].mesh);
  const std::optional<std::vector<Plane>> planes = planes_through(facts.bounds(), world, sections);
  if (!planes) return Cut();
  if (planes->empty()) return std::nullopt;

  if (!placed) placed = facts_.place(scene, node);
  if (const auto last = cuts_.find(node); last != cuts_.end()) {
    const Cut& known = last->second;
    if (known.planes == *planes && known.has_caps == has_caps && known.source == placed->mesh)
      return known;
  }
  validate(placed->mesh);
  Cut cut{placed->mesh, *planes, has_caps, placed->mesh.primitives};
  clip_all(cut.walls, cut.planes);
  for (const Plane& plane : has_caps ? std::span(cut.planes) : std::span<Plane>()) {
    std::vector<Primitive> caps = make_caps(cut.source, facts.surface(), plane);
    clip_all(caps, cut.planes, &plane);
    std::ranges::move(caps, std::back_inserter(cut.caps));
  }
  cut.is_hollow = is_hollow(facts.surface(), has_caps);
  return cut;
}

std::map<MaterialId, MaterialId> Cutter::cut(Scene& scene, std::span<const Section> sections,
                                             const Options::Caps& caps, MaterialId ghost) {
  facts_.follow(scene);
  const std::vector<NodeId> nodes = shown_meshes(scene);
  std::vector<std::optional<Cut>> cuts(nodes.size());
  parallel_for(nodes.size(),
               [&](size_t i) { cuts[i] = cut_node(scene, nodes[i], sections, caps.enabled); });

  cuts_.clear();
  StandIns stand_ins(scene.materials, caps);
  for (size_t i = 0; i < nodes.size(); ++i) {
    if (!cuts[i]) continue;
    Mesh mesh{cuts[i]->source.name, cuts[i]->walls};
    for (Primitive& wall : mesh.primitives) {
      if (cuts[i]->is_hollow) wall.material = stand_ins.double_sided(wall.material);
    }
    for (Primitive cap : cuts[i]->caps) {
      if (ghost && cap.material == ghost) continue;
      cap.material = stand_ins.cap(cap.material);
      mesh.primitives.push_back(std::move(cap));
    }
    scene.nodes.edit(nodes[i]).mesh =
        mesh.primitives.empty() ? MeshId() : scene.meshes.add(std::move(mesh));
    if (!cuts[i]->planes.empty()) cuts_.emplace(nodes[i], *std::move(cuts[i]));
  }
  erase_removed_sprites(scene, sections);
  return std::move(stand_ins.originals);
}

std::vector<NodeId> Cutter::crossed_nodes() const {
  const auto nodes = std::views::keys(cuts_);
  return {nodes.begin(), nodes.end()};
}

}  // namespace diorama::inspect
