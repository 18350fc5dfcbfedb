#include "inspect/cut_motion.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "inspect/surface.hpp"

namespace diorama::inspect {
namespace {

/// The corners of a triangle in the world, as columns.
glm::dmat3 corners_of(const PosedMesh& posed, size_t primitive, size_t triangle) {
  const Primitive& one = posed.mesh.primitives[primitive];
  const auto corner = [&](size_t i) {
    return posed.world * glm::dvec3(one.positions[vertex_at(one, 3 * triangle + i)]);
  };
  return {corner(0), corner(1), corner(2)};
}

/// The barycentric coordinates of a point of the triangle that is near `point`.
glm::dvec3 weights_near(const glm::dmat3& corners, const glm::dvec3& point) {
  const glm::dvec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  glm::dvec3 weights;
  for (int i = 0; i < 3; ++i) {
    const glm::dvec3 area = glm::cross(corners[(i + 1) % 3] - point, corners[(i + 2) % 3] - point);
    weights[i] = std::max(glm::dot(area, normal), 0.0);
  }
  return weights / (weights.x + weights.y + weights.z);
}

/// Where the surface at each pixel is, and where it was.
class Trails {
 public:
  struct Trail {
    glm::dvec3 now{0.0};
    glm::dvec3 earlier{0.0};
    double leeway = 0.0;  ///< A triangle must lie nearer than this to be the pixel's.
  };

  Trails(const PixelData& data, const SizedView& camera)
      : all(data.ids.size()), data_(data), camera_(camera) {}

  void start(size_t index, const Affine& earlier_from_now) {
    const auto point_at = [&](float right) -> glm::dvec3 {
      const glm::vec2 pixel(index % data_.width, index / data_.width);
      const Ray ray = ray_through(camera_.view, camera_.resolution, pixel + glm::vec2(right, 0.5F));
      return ray.start + ray.direction * double{data_.depths[index]};
    };
    const glm::dvec3 point = point_at(0.5F);
    all[index] = {point, earlier_from_now * point, glm::distance(point, point_at(1))};
  }

  /// Leads the pixels that show a triangle of node `id` back to where that was.
  void follow(uint32_t id, const glm::dmat3& earlier, const glm::dmat3& now) {
    Box seen;
    for (int i = 0; i < 3; ++i) seen.include(project(camera_.view, camera_.resolution, now[i]));
    if (!(seen.max.z > 0)) return;
    const glm::dvec2 size = camera_.resolution;
    const bool is_in_front = seen.min.z > 0 && std::isfinite(glm::length(seen.size()));
    const glm::uvec2 first = is_in_front ? glm::clamp({seen.min}, {0, 0}, size) : glm::dvec2(0);
    const glm::uvec2 end = is_in_front ? glm::clamp({seen.max + 1.0}, {0, 0}, size) : size;
    for (size_t y = first.y; y < end.y; ++y) {
      for (size_t index = y * data_.width + first.x; index < y * data_.width + end.x; ++index) {
        if (data_.ids[index] != id) continue;
        Trail& trail = all[index];
        const glm::dvec3 weights = weights_near(now, trail.now);
        const double apart = glm::distance(now * weights, trail.now);
        if (apart < trail.leeway) trail = {trail.now, trail.now + (earlier - now) * weights, apart};
      }
    }
  }

  std::vector<Trail> all;

 private:
  const PixelData& data_;
  const SizedView& camera_;
};

}  // namespace

CutMotions::CutMotions(const Scene& earlier, const Scene& now, std::span<const NodeId> nodes,
                       const Shot& shot)
    : camera_{shot.view.value_or(View()), {shot.width, shot.height}},
      earlier_camera_(shot.earlier_view.value_or(camera_)) {
  const auto mesh_of = [](const Scene& scene, NodeId node) {
    return scene.nodes.contains(node) ? scene.meshes.find(scene.nodes[node].mesh) : nullptr;
  };
  for (const NodeId node : nodes) {
    const Mesh* const before = mesh_of(earlier, node);
    const Mesh* const after = mesh_of(now, node);
    if (before == nullptr || after == nullptr || *before != *after) continue;
    Motion motion{posed_mesh(earlier, node), posed_mesh(now, node)};
    motion.earlier_from_now = motion.earlier.world * inverse(motion.now.world);
    if (motion.earlier.world != motion.now.world || motion.earlier.mesh != motion.now.mesh)
      by_id_.emplace(node.slot + 1, std::move(motion));
  }
}

void CutMotions::mend_flow(PixelData& data) const {
  if (by_id_.empty() || data.flow.empty()) return;
  Trails trails(data, camera_);
  for (size_t index = 0; index < data.ids.size(); ++index) {
    if (const auto found = by_id_.find(data.ids[index]); found != by_id_.end())
      trails.start(index, found->second.earlier_from_now);
  }
  for (const auto& [id, motion] : by_id_) {
    if (motion.earlier.mesh == motion.now.mesh) continue;
    for (size_t part = 0; part < motion.now.mesh.primitives.size(); ++part) {
      for (size_t i = 0; i < motion.now.mesh.primitives[part].triangle_count(); ++i)
        trails.follow(id, corners_of(motion.earlier, part, i), corners_of(motion.now, part, i));
    }
  }
  data.flow = build_in_parallel<glm::vec2>(data.flow.size(), [&](size_t index) -> glm::vec2 {
    if (!by_id_.contains(data.ids[index])) return data.flow[index];
    const Trails::Trail& trail = trails.all[index];
    const glm::dvec3 from =
        project(earlier_camera_.view, earlier_camera_.resolution, trail.earlier);
    const bool is_parallel = earlier_camera_.view.camera.projection == Projection::orthographic;
    return from.z > 0 || is_parallel ? from - project(camera_.view, camera_.resolution, trail.now)
                                     : glm::dvec3(NAN);
  });
}

}  // namespace diorama::inspect
