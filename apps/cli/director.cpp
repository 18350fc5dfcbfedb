#include "director.hpp"

#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "camera_flags.hpp"

namespace diorama::cli {

Director::Director(Scene& scene, const DrawFlags& flags, Playback playback)
    : timeline_(scene, flags.animation, playback),
      camera_(flags.camera),
      options_(flags.shot.options),
      aspect_ratio_(static_cast<double>(flags.shot.width) / flags.shot.height) {
  // Backwards, to end in the first pose.
  const auto for_each_pose = [&](const auto& visit) {
    for (uint32_t frame = timeline_.frame_count(); frame-- > 0;) {
      timeline_.pose(scene, frame);
      visit(frame);
    }
  };
  const auto find_bounds = [&] {
    if (bounds_.empty()) for_each_pose([&](uint32_t /*frame*/) { bounds_.include(bounds(scene)); });
    return bounds_;
  };
  const auto find_view = [&](const Framing& framing) {
    Framer framer(aspect_ratio_, framing);
    for_each_pose([&](uint32_t frame) { framer.include(scene, turntable_at(frame)); });
    return framer.view();
  };
  if (flags.animation.turntable > 0 || options_.shadows.ground) find_bounds();
  timeline_.pose(scene, 0);
  view_ = choose_view(scene, camera_, {find_bounds, find_view});
}

Affine Director::turntable_at(uint32_t frame) const {
  const double angle = timeline_.turn(frame);
  if (angle == 0 || bounds_.empty()) return {};
  const glm::mat3 turn = glm::mat3_cast(glm::angleAxis(angle, glm::dvec3(0, 1, 0)));
  return {turn, bounds_.center() - glm::dmat3(turn) * bounds_.center()};
}

// The camera, the environment and the sun go round the model the other way, which looks the same
// and leaves the device's copy of the scene as it is.
void Director::go_to(uint32_t frame, Scene& scene, Shot& shot) {
  timeline_.pose(scene, frame);
  if (camera_.index && frame > 0) {
    view_ = choose_view(scene, camera_, {[&] { return bounds_; }, {}});
  }
  const Affine back = inverse(turntable_at(frame));
  shot.view = {back * view_.position, glm::quat_cast(back.linear) * view_.orientation,
               view_.camera};
  const auto turned = [&](float degrees) {
    return static_cast<float>(std::fmod(degrees - glm::degrees(timeline_.turn(frame)), 360));
  };
  shot.options.environment.rotation = turned(options_.environment.rotation);
  shot.options.sun.azimuth = turned(options_.sun.azimuth);
  if (!bounds_.empty()) shot.ground_height = bounds_.min.y;
  if (frame > 0) shot.time_step = 1 / timeline_.frame_rate();
}

}  // namespace diorama::cli
