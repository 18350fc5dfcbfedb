#include "inspect/parts.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "scene/weld.hpp"

namespace diorama {
namespace inspect {
namespace {

std::vector<Primitive> connected_pieces(const Primitive& primitive) {
  const Surface surface(Mesh{.primitives = {primitive}});
  std::map<uint32_t, std::vector<uint32_t>> indices;
  for (uint32_t corner = 0; corner < 3 * surface.triangles.size(); ++corner) {
    const Surface::Piece& piece = surface.pieces[surface.piece_of[corner / 3]];
    const bool is_stray =
        surface.area_vector(corner / 3) == glm::dvec3(0) && piece.is_closed && piece.volume == 0;
    indices[is_stray && !indices.empty() ? indices.begin()->first : piece.solid].push_back(
        vertex_at(primitive, corner));
  }
  std::vector<Primitive> pieces;
  for (auto& [solid, own] : indices) {
    Primitive piece = primitive;
    piece.detail = {};
    piece.indices = std::move(own);
    pieces.push_back(reorder_vertices(piece));
  }
  return pieces;
}

}  // namespace

void explode(Scene& scene, double share, const FactCache& facts) {
  Hierarchy& nodes = scene.nodes;
  std::vector<Box> boxes(nodes.slot_count());
  Box all;
  for (const NodeId node : shown_meshes(scene)) {
    // Its joints place a skinned mesh.
    if (!nodes[node].skin)
      boxes[node.slot] = nodes.world(node) * facts.of(nodes[node].mesh).bounds();
    all.include(boxes[node.slot]);
  }
  std::vector offsets(nodes.slot_count(), glm::dvec3(0));
  std::vector<std::pair<NodeId, Transform>> moves;
  for (const NodeId node : nodes.subtree({})) {
    const NodeId parent = nodes.parent(node);
    offsets[node.slot] = parent ? offsets[parent.slot] : glm::dvec3(0);
    if (boxes[node.slot].empty()) continue;
    const glm::dvec3 wanted = (boxes[node.slot].center() - all.center()) * share;
    const glm::dvec3 rest = wanted - std::exchange(offsets[node.slot], wanted);
    Transform local = nodes.local(node);
    local.translation +=
        parent ? glm::inverse(glm::dmat3(nodes.world(parent).linear)) * rest : rest;
    if (std::isfinite(glm::length(local.translation))) moves.emplace_back(node, local);
  }
  for (const auto& [node, local] : moves) nodes.set_local(node, local);
}

void isolate(Scene& scene, const Selection& kept, MaterialId ghost) {
  const std::vector<NodeId> chosen = shown_meshes(scene, kept.nodes);
  std::map<std::pair<MeshId, bool>, MeshId> replacements;
  for (const NodeId node : shown_meshes(scene)) {
    const bool is_chosen = std::ranges::binary_search(chosen, node);
    if (is_chosen && !kept.material) continue;
    MeshId& id = scene.nodes.edit(node).mesh;
    const auto [found, is_new] = replacements.try_emplace({id, is_chosen});
    if (is_new) {
      Mesh mesh = scene.meshes[id];
      const auto is_kept = [&](const Primitive& one) {
        return is_chosen && one.material == kept.material;
      };
      std::erase_if(mesh.primitives, [&](const Primitive& one) {
        return !is_kept(one) && !(ghost && one.splats.empty());
      });
      for (Primitive& one : mesh.primitives) one.material = is_kept(one) ? one.material : ghost;
      if (!mesh.primitives.empty()) found->second = scene.meshes.add(std::move(mesh));
    }
    id = found->second;
  }
}

}  // namespace inspect

std::vector<NodeId> split_into_parts(Scene& scene, NodeId node) {
  const Mesh* const found = scene.meshes.find(scene.nodes[node].mesh);
  if (found == nullptr || std::ranges::any_of(found->primitives, &Primitive::can_deform)) return {};
  const Mesh mesh = *found;
  const bool is_single = mesh.primitives.size() == 1;
  std::vector<Primitive> parts =
      is_single ? inspect::connected_pieces(mesh.primitives.front()) : mesh.primitives;
  if (parts.size() < 2) return {};
  std::vector<NodeId> added;
  for (Primitive& part : parts) {
    const Material* const material = is_single ? nullptr : scene.materials.find(part.material);
    const std::string name = material != nullptr && !material->name.empty()
                                 ? material->name
                                 : fmt::format("Part {}", added.size() + 1);
    added.push_back(scene.nodes.add(
        {name, scene.meshes.add({name, {std::move(part)}, mesh.metadata})}, {}, node));
  }
  const MeshId whole = std::exchange(scene.nodes.edit(node).mesh, {});
  if (std::ranges::none_of(scene.nodes.ids(),
                           [&](NodeId one) { return scene.nodes[one].mesh == whole; }))
    scene.meshes.erase(whole);
  return added;
}

}  // namespace diorama
