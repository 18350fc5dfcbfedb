#include "base/parallel.hpp"
#include "diorama/inspection.hpp"
#include "inspect/mesh_facts.hpp"
#include "scene/used_positions.hpp"

namespace diorama {
namespace {

Measures measure_mesh(const inspect::PlacedMesh& placed) {
  Measures result;
  for (const Primitive& primitive : placed.mesh.primitives) {
    for_each_used_position(
        primitive, [&](const glm::dvec3& point) { result.bounds.include(placed.world * point); });
  }
  const glm::dmat3 linear = placed.world.linear;
  const glm::dmat3 cofactors(glm::cross(linear[1], linear[2]), glm::cross(linear[2], linear[0]),
                             glm::cross(linear[0], linear[1]));
  const inspect::Surface& surface = placed.facts->surface();
  for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle)
    result.area += glm::length(cofactors * surface.area_vector(triangle)) / 2;
  for (uint32_t i = 0; i < surface.pieces.size(); ++i) {
    const inspect::Surface::Piece& piece = surface.pieces[i];
    result.is_closed &= piece.is_closed;
    // One that is inside out, and no cavity, holds as much as it would otherwise.
    if (piece.is_closed && surface.pieces[piece.solid].is_closed)
      result.volume += piece.solid == i ? std::abs(piece.volume) : piece.volume;
  }
  result.volume *= std::abs(glm::determinant(linear));
  return result;
}

}  // namespace

Measures measure(const Scene& scene, const Selection& selection) {
  inspect::FactCache facts;
  facts.follow(scene);
  const std::vector<NodeId> nodes = inspect::shown_meshes(scene, selection.nodes);
  std::vector<Measures> each(nodes.size());
  parallel_for(nodes.size(), [&](size_t i) {
    inspect::PlacedMesh placed = facts.place(scene, nodes[i]);
    const auto is_other = [&](const Primitive& one) {
      return one.material != selection.material.value_or(one.material);
    };
    if (std::erase_if(placed.mesh.primitives, is_other) > 0)
      placed.facts = std::make_shared<inspect::MeshFacts>(placed.mesh);
    each[i] = measure_mesh(placed);
  });
  Measures all;
  for (const Measures& one : each) {
    all.bounds.include(one.bounds);
    all.area += one.area;
    all.volume += one.volume;
    all.is_closed &= one.is_closed;
  }
  return all;
}

}  // namespace diorama
