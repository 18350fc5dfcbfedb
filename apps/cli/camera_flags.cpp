#include "camera_flags.hpp"

#include <cmath>

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include "counts.hpp"

namespace diorama::cli {
namespace {

/// A view and the point that it looks at.
struct Aim {
  View view;
  glm::dvec3 target;
  glm::dvec3 up;
};

Camera with_lens_flags(Camera camera, const CameraFlags& flags) {
  if (flags.view_angle) camera.vertical_angle = static_cast<float>(glm::radians(*flags.view_angle));
  if (flags.orthographic) camera.projection = Projection::orthographic;
  return camera;
}

void zoom(Camera& camera, double factor) {
  camera.height /= static_cast<float>(factor);
  camera.vertical_angle =
      static_cast<float>(2 * std::atan(std::tan(camera.vertical_angle / 2) / factor));
}

Aim aim_from_file(const Scene& scene, uint32_t index) {
  const std::vector<CameraId> cameras = scene.cameras.ids();
  if (index >= cameras.size()) {
    throw Error(fmt::format("--camera-index {}: the scene has {}", index,
                            counted(cameras.size(), "cameras")));
  }
  const View view = view_through(scene, cameras[index]);
  return {view, view.position + glm::dvec3(view.forward()), view.up()};
}

Aim aim_at(const Subject& subject, const CameraFlags& flags) {
  Framing framing{.camera = with_lens_flags({}, flags)};
  if (flags.direction) framing.direction = *flags.direction;
  if (flags.view_up) framing.up = *flags.view_up;
  if (flags.position && flags.focal_point) return {{.camera = framing.camera}, {}, framing.up};

  Aim aim{subject.frame(framing), glm::dvec3(0), framing.up};
  if (flags.position || flags.focal_point) {
    const Box box = subject.bounds();
    if (!box.empty()) aim.target = box.center();
  }
  if (flags.focal_point) aim.view.position += *flags.focal_point - aim.target;
  return aim;
}

}  // namespace

View choose_view(const Scene& scene, const CameraFlags& flags, const Subject& subject) {
  const Aim start = flags.index ? aim_from_file(scene, *flags.index) : aim_at(subject, flags);
  const glm::dvec3 target = flags.focal_point.value_or(start.target);
  View view = start.view;
  if (flags.position || flags.focal_point || (flags.index && flags.view_up)) {
    view =
        look_at(flags.position.value_or(view.position), target, flags.view_up.value_or(start.up));
  }

  Camera& camera = view.camera = with_lens_flags(start.view.camera, flags);
  const double slope = std::tan(camera.vertical_angle / 2);
  // A parallel view with no height of its own shows as much at the target as perspective would.
  if (camera.projection != start.view.camera.projection || (!flags.index && flags.position)) {
    const glm::dvec3 middle =
        flags.index && !flags.focal_point ? subject.bounds().center() : target;
    camera.height = static_cast<float>(2 * slope * glm::distance(view.position, middle));
  }
  zoom(camera, flags.zoom_factor);
  return view;
}

std::vector<View> choose_views(const CameraFlags& flags, const Sphere& subject,
                               double aspect_ratio) {
  ViewSpread spread = flags.spread;
  spread.camera = with_lens_flags({}, flags);
  std::vector<View> views = spread_views(subject, aspect_ratio, spread);
  for (View& view : views) zoom(view.camera, flags.zoom_factor);
  return views;
}

std::vector<std::string> read_camera_file(CameraFlags& flags) {
  if (flags.file.empty()) return {};
  CameraList list = read_cameras(flags.file, flags.resolution);
  flags.listed = std::move(list.entries);
  return list.warnings;
}

}  // namespace diorama::cli
