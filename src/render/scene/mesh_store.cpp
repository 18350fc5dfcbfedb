#include "render/scene/mesh_store.hpp"

#include "render/scene/changed_slots.hpp"

namespace diorama::render {
namespace {

constexpr uint32_t feature_normal_map = 1U << normal_map;

/// Adds what the vertices bring to a material's features, and removes what they cannot serve.
uint32_t features_for(const Primitive& primitive, const MaterialTraits& material) {
  uint32_t features = material.features;
  if (!primitive.colors.empty()) features |= feature_vertex_colors;
  if (primitive.topology == Topology::points) features |= feature_points;
  if (primitive.topology == Topology::lines) features |= feature_lines;

  const bool is_surface = primitive.topology == Topology::triangles;
  const bool has_normals = !primitive.normals.empty();
  const bool can_have_tangents = !primitive.uvs[material.normal_map_uv_set].empty() &&
                                 (is_surface || (has_normals && !primitive.tangents.empty()));
  if (!can_have_tangents) features &= ~feature_normal_map;
  if (!has_normals && !is_surface) features |= feature_unlit;
  // Generating tangents generates normals too; otherwise the shader finds them at no cost.
  if (!has_normals && (features & (feature_unlit | feature_normal_map)) == 0) {
    features |= feature_flat_normals;
  }
  return features;
}

VertexNeeds needs_for(const Primitive& primitive, const MaterialTraits& material,
                      uint32_t features) {
  VertexNeeds needs{vertex_layout(features)};
  if ((features & feature_normal_map) != 0 &&
      (primitive.tangents.empty() || primitive.normals.empty())) {
    needs.generate_tangents = material.normal_map_uv_set;
  }
  return needs;
}

}  // namespace

std::vector<uint32_t> MeshStore::update(const Scene& scene, const MaterialStore& materials,
                                        bool traits_changed, const ProgressCallback& progress) {
  entries_.resize(std::max<size_t>(entries_.size(), scene.meshes.slot_count()));
  std::vector<uint32_t> slots = changed_slots(scene.meshes.changes(), cursor_, entries_.size());
  if (traits_changed) slots = slots_below(entries_.size());

  // The old geometry is held until all requests are in, since those may want it again.
  std::vector<Entry> replaced;
  std::vector<uint32_t> changed;
  for (const uint32_t slot : slots) {
    Entry entry = make_entry(scene, scene.meshes.id_at(slot), materials);
    if (entry == entries_[slot]) continue;
    replaced.push_back(std::exchange(entries_[slot], std::move(entry)));
    changed.push_back(slot);
  }
  replaced.clear();
  geometry_.upload_queued(progress);
  return changed;
}

std::span<const Part> MeshStore::parts(MeshId id) const {
  if (!contains(id)) return {};
  return entries_[id.slot].parts;
}

MeshStore::Entry MeshStore::make_entry(const Scene& scene, MeshId id,
                                       const MaterialStore& materials) {
  Entry entry{id};
  if (!id) return entry;
  const Mesh& mesh = scene.meshes[id];
  for (const Primitive& primitive : mesh.primitives) {
    if (primitive.index_count() == 0) continue;
    const MaterialTraits& material = materials.traits(primitive.material);
    const uint32_t features = features_for(primitive, material);
    const VertexNeeds needs = needs_for(primitive, material, features);
    entry.parts.push_back({geometry_.request(primitive, needs, mesh.name),
                           material.index,
                           {features, material.double_sided}});
  }
  return entry;
}

}  // namespace diorama::render
