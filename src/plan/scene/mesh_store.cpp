#include "plan/scene/mesh_store.hpp"

#include "plan/scene/changed_slots.hpp"

namespace diorama::render {
namespace {

/// Adds what the vertices bring to a material's features, and removes what they cannot serve.
DrawState state_for(const Primitive& primitive, const MaterialTraits& material) {
  DrawState state{material.features, material.maps, material.double_sided};
  if (!primitive.colors.empty()) state.features |= feature_vertex_colors;
  if (primitive.topology == Topology::points) state.features |= feature_points;
  if (primitive.topology == Topology::lines) state.features |= feature_lines;

  const bool has_normals = !primitive.normals.empty();
  if (!has_normals && !state.has_faces()) {
    state.features = (state.features & ~feature_transmission) | feature_unlit;
  }
  const std::optional<uint8_t> uv_set = material.tangent_uv_set;
  if (uv_set && ((has_normals && !primitive.tangents.empty()) ||
                 (state.has_faces() && !primitive.uvs[*uv_set].empty()))) {
    state.features |= feature_tangents;
  } else {
    state.features &= ~feature_anisotropy;
    state.maps &= ~(1U << normal_map | 1U << coat_normal_map);
  }
  // Generating tangents generates normals too; otherwise the shader finds them at no cost.
  if (!has_normals && !state.has(feature_unlit | feature_tangents))
    state.features |= feature_flat_normals;
  return state;
}

VertexNeeds needs_for(const Primitive& primitive, const MaterialTraits& material,
                      const DrawState& state) {
  VertexNeeds needs{vertex_layout(state.features)};
  if (state.has(feature_tangents) && (primitive.tangents.empty() || primitive.normals.empty())) {
    needs.generate_tangents = material.tangent_uv_set;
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
  geometry_.store_queued(progress);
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
  entry.weights = mesh.weights;
  const bool is_bound = std::ranges::any_of(
      mesh.primitives, [](const Primitive& one) { return !one.bindings.empty(); });
  for (const Primitive& primitive : mesh.primitives) {
    if (primitive.index_count() == 0 || !primitive.splats.empty()) continue;
    const MaterialTraits& material = materials.traits(primitive.material);
    const DrawState state = state_for(primitive, material);
    VertexNeeds needs = needs_for(primitive, material, state);
    needs.rig = is_bound || primitive.can_deform();
    entry.parts.push_back({geometry_.request(primitive, needs, mesh.name), material.index, state});
  }
  return entry;
}

}  // namespace diorama::render
