#include "inspect/snapping.hpp"

#include "scene/used_positions.hpp"

namespace diorama::inspect {
namespace {

/// Keeps the candidate that lies nearest to a pixel.
class NearestPoint {
 public:
  NearestPoint(const glm::dvec3& picked, const SizedView& camera, glm::vec2 pixel, float reach)
      : picked_(picked), camera_(camera), pixel_(pixel), least_apart_(reach) {
    const glm::dvec3 seen = project(camera.view, camera.resolution, picked);
    const Ray aside =
        ray_through(camera.view, camera.resolution, glm::vec2(seen) + glm::vec2(reach, 0));
    // What is much farther than this from the picked point lies behind it, and is hidden.
    farthest_ = 4 * glm::distance(aside.start + aside.direction * seen.z, picked);
  }

  void offer(const glm::dvec3& point) {
    if (!(glm::distance(point, picked_) <= farthest_)) return;
    const double apart =
        glm::distance(glm::dvec2(project(camera_.view, camera_.resolution, point)), pixel_);
    if (!(apart < least_apart_)) return;
    least_apart_ = apart;
    found = point;
  }

  void offer(const glm::dvec3& from, const glm::dvec3& to) {
    const glm::dvec3 way = to - from;
    offer(from + way * glm::clamp(glm::dot(picked_ - from, way) / glm::dot(way, way), 0.0, 1.0));
  }

  std::optional<glm::dvec3> found;

 private:
  glm::dvec3 picked_;
  SizedView camera_;
  glm::dvec2 pixel_;
  double least_apart_;
  double farthest_ = 0.0;
};

}  // namespace

Snap snap_to_mesh(const PlacedMesh& placed, const glm::dvec3& point, const SizedView& camera,
                  glm::vec2 pixel, float reach) {
  const auto in_world = [&](const glm::dvec3& position) { return placed.world * position; };
  NearestPoint nearest(point, camera, pixel, reach);
  for (const Primitive& one : placed.mesh.primitives)
    for_each_used_position(one,
                           [&](const glm::vec3& position) { nearest.offer(in_world(position)); });
  if (nearest.found) return {Snap::Target::vertex, *nearest.found};

  const Surface& surface = placed.facts->surface();
  for (const Bend& bend : placed.facts->bends())
    nearest.offer(in_world(surface.points[surface.start_of(bend.half)]),
                  in_world(surface.points[surface.end_of(bend.half)]));
  for (const Primitive& one : placed.mesh.primitives) {
    for (size_t i = 0; one.topology == Topology::lines && i < one.index_count(); i += 2)
      nearest.offer(in_world(one.positions[vertex_at(one, i)]),
                    in_world(one.positions[vertex_at(one, i + 1)]));
  }
  return nearest.found ? Snap{Snap::Target::edge, *nearest.found}
                       : Snap{Snap::Target::surface, point};
}

}  // namespace diorama::inspect
