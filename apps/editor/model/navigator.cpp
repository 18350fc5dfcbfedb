#include "model/navigator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/gtc/quaternion.hpp>

namespace diorama::editor {
namespace {

double slope_of(const Camera& camera) { return 2 * std::tan(camera.vertical_angle / 2.0); }

}  // namespace

double Navigator::height() const { return distance_ * slope_of(eye_.camera); }

View Navigator::view() const {
  if (!is_orthographic() || file_camera_) return eye_;
  // A parallel view looks the same from any distance, so it stands back to cut nothing off.
  View view = eye_;
  view.position -= glm::dvec3(eye_.forward()) * scene_size_;
  view.camera.height = static_cast<float>(height());
  return view;
}

void Navigator::reset(const View& view, const Box& bounds) {
  const double size = glm::length(bounds.size());
  scene_size_ = std::isnormal(size) ? size : 1;
  file_camera_ = {};
  eye_ = view;
  distance_ = bounds.empty()
                  ? glm::length(view.position)
                  : glm::dot(bounds.center() - view.position, glm::dvec3(view.forward()));
  distance_ = std::max(distance_, scene_size_ / 20);
}

void Navigator::look_through(const Scene& scene, CameraId camera) {
  eye_ = view_through(scene, camera);
  file_camera_ = camera;
  distance_ = is_orthographic() ? std::abs(eye_.camera.height) / slope_of(eye_.camera)
                                : std::min(distance_, scene_size_ / 16);
}

void Navigator::take_over() {
  file_camera_ = {};
  eye_.camera = {.projection = eye_.camera.projection,
                 .vertical_angle = eye_.camera.vertical_angle};
}

void Navigator::place_behind(const glm::dvec3& pivot) {
  take_over();
  eye_.position = pivot - glm::dvec3(eye_.forward()) * distance_;
}

void Navigator::frame(const Box& box, double aspect_ratio) {
  if (box.empty()) return;
  if (const double size = glm::length(box.size()); std::isnormal(size)) {
    const double half_angle = std::atan(slope_of(eye_.camera) / 2 * std::min(aspect_ratio, 1.0));
    distance_ = size / 2 / std::sin(half_angle);
    scene_size_ = std::max(scene_size_, size);
  }
  place_behind(box.center());
}

void Navigator::look_from(const glm::dvec3& direction) {
  const glm::dvec3 center = pivot();
  eye_.orientation = look_at(direction, glm::dvec3(0)).orientation;
  place_behind(center);
}

void Navigator::center_on(const glm::dvec3& point) {
  if (!is_orthographic()) {
    distance_ =
        std::max(glm::dot(point - eye_.position, glm::dvec3(eye_.forward())), 1e-6 * scene_size_);
  }
  place_behind(point);
}

/// Keeps the horizon level, and stops at the poles.
void Navigator::turn(glm::dvec2 angles) {
  const glm::dvec3 back = -eye_.forward();
  const glm::dvec3 right = glm::cross(glm::dvec3(eye_.up()), back);
  const double yaw =
      std::abs(back.y) > 0.9 ? std::atan2(-right.z, right.x) : std::atan2(back.x, back.z);
  const double pitch = std::atan2(-back.y, std::hypot(back.x, back.z));
  constexpr double pole = std::numbers::pi / 2;
  eye_.orientation = glm::angleAxis(yaw - angles.x, glm::dvec3(0, 1, 0)) *
                     glm::angleAxis(std::clamp(pitch - angles.y, -pole, pole), glm::dvec3(1, 0, 0));
}

void Navigator::orbit(glm::dvec2 drag) {
  const glm::dvec3 center = pivot();
  turn(drag * std::numbers::pi);
  place_behind(center);
}

void Navigator::look_around(glm::dvec2 drag) {
  take_over();
  turn(drag * 2.0 * double{eye_.camera.vertical_angle});
}

void Navigator::pan(glm::dvec2 drag) {
  take_over();
  eye_.position += glm::dquat(eye_.orientation) * glm::dvec3(-drag.x, drag.y, 0) * height();
}

void Navigator::zoom(double factor, glm::dvec2 offset) {
  const double nearer = std::clamp(distance_ / factor, 1e-5 * scene_size_, 1e3 * scene_size_);
  pan(offset * (nearer / distance_ - 1));
  const glm::dvec3 center = pivot();
  distance_ = nearer;
  place_behind(center);
}

void Navigator::fly(const glm::dvec3& step) {
  take_over();
  eye_.position += glm::dquat(eye_.orientation) * step *
                   (flying_speed * std::max(distance_, scene_size_ / 100) / 2);
}

void Navigator::set_orthographic(bool is_orthographic) {
  take_over();
  eye_.camera.projection = is_orthographic ? Projection::orthographic : Projection::perspective;
}

}  // namespace diorama::editor
