#include "diorama/view.hpp"

#include <algorithm>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "base/fail.hpp"

namespace diorama {
namespace {

bool has_direction(const glm::dvec3& vector) { return std::isnormal(glm::length(vector)); }

glm::quat orientation_for(const glm::dvec3& backward, const glm::dvec3& up) {
  if (!has_direction(backward)) fail("the camera has no direction to look in");
  if (!has_direction(up)) fail("the camera's up vector has no direction");
  const glm::dvec3 z = glm::normalize(backward);
  glm::dvec3 x = glm::cross(glm::normalize(up), z);
  // Looking straight down puts -Z at the top of the picture, as a map does with north.
  if (glm::length(x) < 1e-9) {
    x = glm::cross(std::abs(z.y) > 0.5 ? glm::dvec3(0, 0, -z.y) : glm::dvec3(0, 1, 0), z);
  }
  x = glm::normalize(x);
  return glm::quat(glm::quat_cast(glm::dmat3(x, glm::cross(z, x), z)));
}

}  // namespace

glm::vec3 View::forward() const { return orientation * glm::vec3(0, 0, -1); }

glm::vec3 View::up() const { return orientation * glm::vec3(0, 1, 0); }

View look_at(const glm::dvec3& eye, const glm::dvec3& target, const glm::dvec3& up,
             const Camera& camera) {
  return {eye, orientation_for(eye - target, up), camera};
}

View view_through(const Scene& scene, CameraId camera) {
  const Camera& lens = scene.cameras[camera];
  for (const NodeId node : scene.nodes.subtree({})) {
    if (scene.nodes[node].camera != camera) continue;
    const Affine& world = scene.nodes.world(node);
    return {world.translation, orientation_for(world.linear[2], world.linear[1]), lens};
  }
  fail("no node of the scene holds the camera '{}'", lens.name);
}

View frame(const Box& box, double aspect_ratio, const Framing& framing) {
  constexpr double margin = 1.06;
  View view{.orientation = orientation_for(framing.direction, framing.up),
            .camera = framing.camera};
  const glm::dvec3 center = box.empty() ? glm::dvec3(0) : box.center();
  const glm::dvec3 half = has_direction(box.size()) ? box.size() * 0.5 : glm::dvec3(1);

  const glm::dmat3 world_from_view(glm::mat3_cast(view.orientation));
  const double slope = std::tan(view.camera.vertical_angle / 2);
  double half_height = 0;
  double distance = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const glm::dvec3 sign = glm::dvec3(corner & 1, corner >> 1 & 1, corner >> 2) * 2.0 - 1.0;
    const glm::dvec3 point = (half * sign) * world_from_view;
    const double reach = margin * std::max(std::abs(point.y), std::abs(point.x) / aspect_ratio);
    half_height = std::max(half_height, reach);
    distance = std::max(distance, margin * point.z + reach / slope);
  }
  if (view.camera.projection == Projection::orthographic) {
    view.camera.height = static_cast<float>(2 * std::max(half_height, 1e-3 * glm::length(half)));
    distance = 2 * glm::length(half);
  }
  view.position = center + world_from_view[2] * distance;
  return view;
}

}  // namespace diorama
