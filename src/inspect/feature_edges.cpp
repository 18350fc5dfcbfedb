#include "inspect/feature_edges.hpp"

#include <algorithm>

#include <glm/trigonometric.hpp>

#include "base/axes.hpp"
#include "base/parallel.hpp"
#include "scene/deformation.hpp"

namespace diorama::inspect {
namespace {

/// Whether some of a box is in the picture, and it is large enough there for edges not to blot it
/// out.
bool is_worth_edges(const Box& box, const Shot& shot) {
  constexpr double least_pixels = 8;
  const glm::uvec2 size(shot.width, shot.height);
  Box seen;
  for (int corner = 0; corner < 8; ++corner)
    seen.include(project(*shot.view, size, corner_of(box, corner)));
  if (seen.min.z <= 0) return seen.max.z > 0;
  return seen.max.x > 0 && seen.max.y > 0 && seen.min.x < size.x && seen.min.y < size.y &&
         glm::length(glm::dvec2(seen.size())) > least_pixels * shot.options.edges.width;
}

/// Of each triangle, whether the camera sees its front.
std::vector<bool> find_fronts(const Surface& surface, const Affine& world, const View& view) {
  const Affine local = inverse(world);
  const glm::dvec3 eye = local * view.position;
  const glm::dvec3 back = local.linear * -view.forward();
  const bool is_parallel = view.camera.projection == Projection::orthographic;
  std::vector<bool> fronts(surface.triangles.size());
  for (uint32_t i = 0; i < fronts.size(); ++i) {
    const glm::dvec3 corner = surface.points[surface.triangles[i].x];
    fronts[i] = glm::dot(surface.area_vector(i), is_parallel ? back : eye - corner) > 0;
  }
  return fronts;
}

std::vector<Line> edges_of(const Scene& scene, const PlacedMesh& placed, const Shot& shot,
                           MaterialId ghost) {
  const Options::Edges& options = shot.options.edges;
  std::vector<bool> has_edges;
  for (const Primitive& one : placed.mesh.primitives) {
    const Material* const material = scene.materials.find(one.material);
    has_edges.push_back(one.triangle_count() > 0 &&
                        (material == nullptr ||
                         (one.material != ghost && material->alpha_mode != AlphaMode::mask)));
  }
  if (std::ranges::count(has_edges, true) == 0) return {};
  const Surface& surface = placed.facts->surface();
  const std::vector<bool> fronts = find_fronts(surface, placed.world, *shot.view);
  const float sharp = std::cos(glm::radians(options.angle));
  std::vector<Line> lines;
  for (const auto [half, cosine] : placed.facts->bends()) {
    if (!options.outlines && cosine >= sharp) break;
    const bool has_twin = surface.has_twin(half);
    const bool is_front = fronts[half / 3];
    const bool is_outline = !has_twin || (is_front != fronts[surface.twins[half] / 3]) ==
                                             surface.agrees_with_twin(half);
    // The back of a solid is hidden, but a line on it could show through a thin wall.
    const Surface::Piece& piece = surface.pieces[surface.piece_of[half / 3]];
    const bool is_behind = !is_outline && !is_front && piece.is_closed && piece.volume > 0;
    const bool is_drawn =
        (options.outlines && is_outline) || (options.creases && cosine < sharp && !is_behind);
    if (!is_drawn || !has_edges[surface.primitive_of(half / 3)]) continue;
    lines.push_back({placed.world * glm::dvec3(surface.points[surface.start_of(half)]),
                     placed.world * glm::dvec3(surface.points[surface.end_of(half)]),
                     {options.color, 1},
                     options.width});
  }
  return lines;
}

}  // namespace

std::vector<Line> find_feature_edges(const Scene& scene, const FactCache& facts, const Shot& shot,
                                     MaterialId ghost) {
  const std::vector<NodeId> nodes = shown_meshes(scene);
  std::vector<std::vector<Line>> each(nodes.size());
  parallel_for(nodes.size(), [&](size_t i) {
    const Box box = scene.nodes.world(nodes[i]) * facts.of(scene.nodes[nodes[i]].mesh).bounds();
    if (is_deformed(scene, nodes[i]) || (!box.empty() && is_worth_edges(box, shot)))
      each[i] = edges_of(scene, facts.place(scene, nodes[i]), shot, ghost);
  });
  std::vector<Line> all;
  for (const std::vector<Line>& lines : each) all.insert(all.end(), lines.begin(), lines.end());
  return all;
}

}  // namespace diorama::inspect
