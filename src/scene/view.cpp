#include "diorama/view.hpp"

#include <algorithm>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "base/fail.hpp"
#include "scene/reach.hpp"

namespace diorama {
namespace {

bool has_direction(const glm::dvec3& vector) { return std::isnormal(glm::length(vector)); }

glm::quat orientation_for(const glm::dvec3& backward, const glm::dvec3& up) {
  if (!has_direction(backward)) fail(ErrorKind::usage, "the camera has no direction to look in");
  if (!has_direction(up)) fail(ErrorKind::usage, "the camera's up vector has no direction");
  const glm::dvec3 z = glm::normalize(backward);
  glm::dvec3 x = glm::cross(glm::normalize(up), z);
  // Looking straight down puts -Z at the top of the picture, as a map does with north.
  if (glm::length(x) < 1e-9) {
    x = glm::cross(std::abs(z.y) > 0.5 ? glm::dvec3(0, 0, -z.y) : glm::dvec3(0, 1, 0), z);
  }
  x = glm::normalize(x);
  return glm::quat(glm::quat_cast(glm::dmat3(x, glm::cross(z, x), z)));
}

/// In perspective, at a distance of 1.
glm::dvec2 pixel_size(const View& view, glm::uvec2 resolution) {
  const Camera& camera = view.camera;
  const bool is_parallel = camera.projection == Projection::orthographic;
  const double height = is_parallel ? camera.height : 2 * std::tan(camera.vertical_angle / 2.0);
  return glm::dvec2(view.pixel_aspect_ratio, 1) * (height / resolution.y);
}

glm::dvec2 principal_point(const View& view, glm::uvec2 resolution) {
  return glm::dvec2(resolution) * (0.5 + view.shift);
}

/// Turns OpenCV's axes into a view's, and back.
constexpr glm::dmat3 half_turn_about_x(1, 0, 0, 0, -1, 0, 0, 0, -1);

/// A quaternion of floats is never quite of unit length. Of those near `exact`, this finds the one
/// that turns most like it, so a view that has been through a matrix comes back the same.
glm::quat closest_in_floats(const glm::dquat& exact) {
  constexpr int steps = 32;
  glm::quat best(exact);
  const auto error = [&](const glm::quat& one) {
    return glm::length(glm::normalize(glm::dquat(one)) - exact);
  };
  for (int step = -steps; step <= steps; ++step) {
    const glm::quat candidate(exact * (1 + std::ldexp(step, -26)));
    if (error(candidate) < error(best)) best = candidate;
  }
  return best;
}

/// Files round their numbers, so a pose may be a little off.
glm::quat orientation_of_pose(const glm::dmat4& pose) {
  constexpr double tolerance = 1e-3;
  const glm::dmat3 axes(pose);
  const glm::dmat3 excess = glm::transpose(axes) * axes - glm::dmat3(1);
  if (!(glm::length(excess[0]) + glm::length(excess[1]) + glm::length(excess[2]) < 3 * tolerance))
    fail(ErrorKind::usage, "the pose is not rigid: it scales or shears");
  if (glm::determinant(axes) < 0) fail(ErrorKind::usage, "the pose is not rigid: it mirrors");
  const glm::dvec4 last_row(pose[0].w, pose[1].w, pose[2].w, pose[3].w);
  if (!(glm::distance(last_row, {0, 0, 0, 1}) < tolerance) || !std::isfinite(glm::length(pose[3])))
    fail(ErrorKind::usage, "the pose is not rigid: it must be finite, and its last row 0, 0, 0, 1");
  return closest_in_floats(glm::normalize(glm::quat_cast(axes * half_turn_about_x)));
}

constexpr double margin = 1.1;

}  // namespace

Framer::Framer(double aspect_ratio, const Framing& framing)
    : aspect_ratio_(aspect_ratio),
      view_{.orientation = orientation_for(-framing.direction, framing.up),
            .camera = framing.camera},
      axes_(glm::mat3_cast(glm::normalize(glm::dquat(view_.orientation)))),
      slope_(glm::dvec2(aspect_ratio, 1) / margin *
             (view_.camera.projection == Projection::orthographic
                  ? 0.0
                  : std::tan(view_.camera.vertical_angle / 2.0))),
      normals_{axes_ * glm::dvec3(1, 0, slope_.x),
               axes_ * glm::dvec3(-1, 0, slope_.x),
               axes_ * glm::dvec3(0, 1, slope_.y),
               axes_ * glm::dvec3(0, -1, slope_.y),
               axes_[2],
               -axes_[2]},
      sides_(reach(Box(), normals_)) {}

void Framer::include(const Scene& scene, const Affine& placement) {
  Directions turned = normals_;
  for (glm::dvec3& normal : turned) normal = normal * glm::dmat3(placement.linear);
  for (Reach sides : {reach(scene, turned), reach_of_splats(scene, turned)}) {
    for (size_t i = 0; i < sides.size(); ++i)
      sides[i] += glm::dot(placement.translation, normals_[i]);
    extend(sides);
  }
}

void Framer::include(const Box& box) { extend(reach(box, normals_)); }

void Framer::extend(const Reach& sides) {
  std::ranges::transform(sides_, sides, sides_.begin(), std::ranges::max);
}

// Pushes the four sides of the view against the subject. Opposite sides meet along a line, and
// the eye goes to whichever of the two lines lies farther back.
View Framer::view() const {
  const auto [right, left, top, bottom, front, back] =
      std::isfinite(sides_[0]) ? sides_ : reach(Box{glm::dvec3(-1), glm::dvec3(1)}, normals_);
  const glm::dvec2 center = glm::dvec2(right - left, top - bottom) / 2.0;
  const glm::dvec2 half = glm::dvec2(right + left, top + bottom) / 2.0;
  const double measured = glm::length(glm::dvec3(half - slope_ * front, front + back));
  const double size = std::isnormal(measured) ? measured : 1.0;  // A single point has none.
  View view = view_;
  double eye = front + size;
  if (view.camera.projection == Projection::orthographic) {
    view.camera.height =
        static_cast<float>(2 * margin * std::max({half.x / aspect_ratio_, half.y, 1e-3 * size}));
  } else {
    eye = std::max({half.x / slope_.x, half.y / slope_.y, front + 0.1 * size});
  }
  view.position = axes_ * glm::dvec3(center, eye);
  return view;
}

glm::vec3 View::forward() const { return orientation * glm::vec3(0, 0, -1); }

glm::vec3 View::up() const { return orientation * glm::vec3(0, 1, 0); }

Ray ray_through(const View& view, glm::uvec2 resolution, glm::vec2 pixel) {
  const glm::dvec2 offset = (glm::dvec2(pixel) - principal_point(view, resolution)) *
                            glm::dvec2(1, -1) * pixel_size(view, resolution);
  const glm::dquat turn = glm::normalize(glm::dquat(view.orientation));
  if (view.camera.projection == Projection::orthographic)
    return {view.position + turn * glm::dvec3(offset, 0), turn * glm::dvec3(0, 0, -1)};
  return {view.position, turn * glm::dvec3(offset, -1)};
}

glm::dvec3 project(const View& view, glm::uvec2 resolution, const glm::dvec3& point) {
  const glm::dvec3 seen =
      glm::conjugate(glm::normalize(glm::dquat(view.orientation))) * (point - view.position);
  const glm::dvec2 size = pixel_size(view, resolution) *
                          (view.camera.projection == Projection::orthographic ? 1 : -seen.z);
  return {principal_point(view, resolution) + glm::dvec2(seen.x, -seen.y) / size, -seen.z};
}

Calibration calibrate(const View& view, glm::uvec2 resolution) {
  const glm::dvec2 focal = 1.0 / pixel_size(view, resolution);
  const glm::dvec2 center = principal_point(view, resolution) - 0.5;
  glm::dmat4 pose(glm::mat3_cast(glm::normalize(glm::dquat(view.orientation))) * half_turn_about_x);
  pose[3] = {view.position, 1};
  return {{focal.x, 0, 0, 0, focal.y, 0, center.x, center.y, 1}, glm::inverse(pose), pose};
}

View calibrated_view(const glm::dmat3& intrinsics, const glm::dmat4& world_from_camera,
                     glm::uvec2 resolution, Projection projection) {
  const glm::dvec2 focal(intrinsics[0].x, intrinsics[1].y);
  const glm::dvec2 center(intrinsics[2]);
  if (!(focal.x > 0 && focal.y > 0) || !std::isfinite(glm::length(focal + center))) {
    fail(ErrorKind::usage, "the focal lengths are {} and {}, and must be positive and finite",
         focal.x, focal.y);
  }
  if (intrinsics != glm::dmat3(focal.x, 0, 0, 0, focal.y, 0, center.x, center.y, 1))
    fail(ErrorKind::usage, "the intrinsics must be [[fx, 0, cx], [0, fy, cy], [0, 0, 1]], by rows");
  View view{world_from_camera[3],
            orientation_of_pose(world_from_camera),
            {.projection = projection},
            (center + 0.5) / glm::dvec2(resolution) - 0.5,
            focal.y / focal.x};
  const double height = resolution.y / focal.y;
  if (projection == Projection::orthographic) {
    view.camera.height = static_cast<float>(height);
  } else {
    view.camera.vertical_angle = static_cast<float>(2 * std::atan(height / 2));
  }
  return view;
}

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
  fail(ErrorKind::usage, "no node of the scene holds the camera '{}'", lens.name);
}

View frame(const Scene& scene, double aspect_ratio, const Framing& framing) {
  Framer framer(aspect_ratio, framing);
  framer.include(scene);
  return framer.view();
}

View frame(const Box& box, double aspect_ratio, const Framing& framing) {
  Framer framer(aspect_ratio, framing);
  framer.include(box);
  return framer.view();
}

}  // namespace diorama
