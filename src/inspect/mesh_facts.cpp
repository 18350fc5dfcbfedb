#include "inspect/mesh_facts.hpp"

#include <algorithm>

#include "scene/deformation.hpp"

namespace diorama::inspect {
namespace {

std::vector<Bend> find_bends(const Surface& surface) {
  constexpr double flat = 0.9999995;  // Rounding alone bends a face by up to 0.06°.
  std::vector<Bend> bends;
  for (uint32_t half = 0; half < surface.twins.size(); ++half) {
    const uint32_t twin = surface.twins[half];
    if (twin == Surface::open || twin == Surface::crowded) bends.push_back({half});
    if (twin > half) continue;
    const double cosine = (surface.agrees_with_twin(half) ? 1 : -1) *
                          glm::dot(glm::normalize(surface.area_vector(half / 3)),
                                   glm::normalize(surface.area_vector(twin / 3)));
    if (cosine < flat) bends.push_back({half, std::max(static_cast<float>(cosine), -1.0F)});
  }
  std::ranges::stable_sort(bends, {}, &Bend::cosine);
  return bends;
}

}  // namespace

bool MeshFacts::describes(const Mesh& mesh) const {
  const auto shape = [](const Primitive& one) {
    return std::tuple(one.topology, one.positions.data(), one.positions.size(), one.indices.data(),
                      one.indices.size());
  };
  return std::ranges::equal(mesh.primitives, mesh_.primitives, {}, shape, shape);
}

const Box& MeshFacts::bounds() const {
  const std::scoped_lock lock(mutex_);
  return bounds_ ? *bounds_ : bounds_.emplace(diorama::bounds(mesh_));
}

const Surface& MeshFacts::surface() const {
  const std::scoped_lock lock(mutex_);
  return surface_ ? *surface_ : surface_.emplace(mesh_);
}

std::span<const Bend> MeshFacts::bends() const {
  const Surface& own = surface();
  const std::scoped_lock lock(mutex_);
  return bends_ ? *bends_ : bends_.emplace(find_bends(own));
}

void FactCache::follow(const Scene& scene) {
  if (const auto changed = scene.meshes.changes().read(cursor_); changed && changed->empty())
    return;
  by_slot_.resize(scene.meshes.slot_count());
  for (uint32_t slot = 0; slot < by_slot_.size(); ++slot) {
    const Mesh* const mesh = scene.meshes.find(scene.meshes.id_at(slot));
    if (mesh != nullptr && by_slot_[slot] && by_slot_[slot]->describes(*mesh)) continue;
    by_slot_[slot] = mesh != nullptr ? std::make_shared<MeshFacts>(*mesh) : nullptr;
  }
}

PlacedMesh FactCache::place(const Scene& scene, NodeId node) const {
  const MeshId id = scene.nodes[node].mesh;
  const bool is_posed = is_deformed(scene, node);
  if (is_posed) validate(scene.meshes[id]);
  auto [mesh, world] = posed_mesh(scene, node);
  auto facts = is_posed ? std::make_shared<const MeshFacts>(mesh) : by_slot_[id.slot];
  return {std::move(mesh), world, std::move(facts)};
}

std::vector<NodeId> shown_meshes(const Scene& scene, std::span<const NodeId> roots) {
  std::vector<NodeId> nodes;
  for (const NodeId root : roots) {
    if (scene.nodes.contains(root))
      std::ranges::copy(scene.nodes.subtree(root), std::back_inserter(nodes));
  }
  std::erase_if(nodes, [&](NodeId node) {
    return !scene.meshes.contains(scene.nodes[node].mesh) || !scene.nodes.shown(node);
  });
  std::ranges::sort(nodes);
  nodes.erase(std::ranges::unique(nodes).begin(), nodes.end());
  return nodes;
}

std::vector<NodeId> shown_meshes(const Scene& scene) {
  return shown_meshes(scene, scene.nodes.roots());
}

}  // namespace diorama::inspect
