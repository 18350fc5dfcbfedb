#include "inspect/caps.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/axes.hpp"
#include "inspect/fill.hpp"

namespace diorama::inspect {
namespace {

/// Where a plane cuts one solid.
struct SolidCut {
  MaterialId material;
  std::vector<glm::vec3> ends;  ///< Anticlockwise around the solid, seen from the removed side.
};

std::map<uint32_t, SolidCut> cut_solids(const Mesh& mesh, const Surface& surface,
                                        const Plane& plane) {
  std::vector<uint8_t> is_kept(surface.points.size());
  for (size_t i = 0; i < is_kept.size(); ++i)
    is_kept[i] = plane.height(surface.points[i]) < 0 ? 1 : 0;
  std::map<uint32_t, SolidCut> by_solid;
  for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
    const glm::uvec3& corners = surface.triangles[triangle];
    if ((is_kept[corners.x] + is_kept[corners.y] + is_kept[corners.z]) % 3 == 0) continue;
    const Surface::Piece& piece = surface.pieces[surface.piece_of[triangle]];
    if (!piece.is_nearly_closed) continue;
    std::array<glm::vec3, 2> segment{};
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; ++half) {
      const uint32_t from = surface.start_of(half);
      const uint32_t to = surface.end_of(half);
      if (is_kept[from] == is_kept[to]) continue;
      const glm::vec3& kept = surface.points[is_kept[from] != 0 ? from : to];
      const glm::vec3& removed = surface.points[is_kept[from] != 0 ? to : from];
      segment.at(is_kept[from]) = point_between(kept, removed, plane.crossing(kept, removed));
    }
    const auto [found, is_new] = by_solid.try_emplace(piece.solid);
    if (is_new) found->second.material = mesh.primitives[surface.primitive_of(triangle)].material;
    found->second.ends.insert(found->second.ends.end(), segment.begin(), segment.end());
  }
  return by_solid;
}

/// The turn about the axes that brings a normal nearest to +Z. It rounds nothing.
glm::mat3 flat_from_mesh(const glm::dvec3& normal) {
  const int axis = longest_axis(glm::abs(normal));
  const float side = normal[axis] < 0 ? -1 : 1;
  const glm::mat3 axes(1);
  return glm::transpose(
      glm::mat3(side * axes[(axis + 1) % 3], axes[(axis + 2) % 3], side * axes[axis]));
}

}  // namespace

std::vector<Primitive> make_caps(const Mesh& mesh, const Surface& surface, const Plane& plane) {
  std::map<MaterialId, std::vector<glm::vec3>> corners;
  const glm::mat3 flatten = flat_from_mesh(plane.normal);
  for (auto& [solid, cut] : cut_solids(mesh, surface, plane)) {
    Outline outline = std::move(cut.ends);
    for (glm::vec3& end : outline) end = flatten * end;
    close_gaps(outline);
    split_crossings(outline);
    for (const glm::uvec3& triangle : fill_outline(outline)) {
      for (int i = 0; i < 3; ++i) corners[cut.material].push_back(outline[triangle[i]] * flatten);
    }
  }
  std::vector<Primitive> caps;
  caps.reserve(corners.size());
  for (auto& [material, positions] : corners)
    caps.push_back({.positions = std::move(positions), .material = material});
  return caps;
}

bool is_hollow(const Surface& surface, bool has_caps) {
  double excess = 0;
  for (const Surface::Piece& piece : surface.pieces) {
    // A ball holds about a hundred times as much for its area.
    const double least_volume = 1e-3 * std::pow(piece.area, 1.5);
    if (!has_caps || !piece.is_nearly_closed) excess += piece.volume - least_volume;
  }
  if (!(excess > 0)) return false;
  // Faces that lie back to back crowd all of their edges.
  const auto crowded_edges = std::ranges::count(surface.twins, Surface::crowded);
  return 20 * crowded_edges <= std::ssize(surface.triangles);
}

}  // namespace diorama::inspect
