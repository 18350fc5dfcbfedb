#include "director.hpp"

#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "camera_flags.hpp"

namespace diorama::cli {

Director::Director(Scene& scene, const DrawFlags& flags, Playback playback)
    : timeline_(scene, flags.animation, playback,
                std::max<uint32_t>(flags.camera.listed.size(), flags.camera.spread.count)),
      camera_(flags.camera),
      options_(flags.shot.options),
      aspect_ratio_(static_cast<double>(flags.shot.width) / flags.shot.height) {
  for (const std::string& name : flags.isolated) {
    const std::vector<NodeId> nodes = find_nodes(scene, name);
    if (nodes.empty()) throw Error("--isolate: the scene has no node called '" + name + "'");
    isolated_.nodes.insert(isolated_.nodes.end(), nodes.begin(), nodes.end());
  }
  const uint32_t pose_count = timeline_.changes_pose() ? timeline_.frame_count() : 1;
  const auto find_bounds = [&] {
    if (bounds_.empty())
      for_each_pose(scene, pose_count, [&](const Scene& posed, uint32_t /*frame*/) {
        bounds_.include(bounds(posed));
      });
    return bounds_;
  };
  const auto find_view = [&](const Framing& framing) {
    Framer framer(aspect_ratio_, framing);
    for_each_pose(scene, timeline_.frame_count(), [&](const Scene& posed, uint32_t frame) {
      framer.include(posed, turntable_at(frame));
    });
    return framer.view();
  };
  if (flags.animation.turntable > 0 || options_.shadows.ground) find_bounds();
  timeline_.pose(scene, 0);
  if (camera_.spread.count > 0) {
    Sphere subject{find_bounds().empty() ? glm::dvec3(0) : bounds_.center()};
    for_each_pose(scene, pose_count, [&](const Scene& posed, uint32_t /*frame*/) {
      subject.radius = std::max(subject.radius, enclosing_sphere(posed, subject.center).radius);
    });
    for (const View& view : choose_views(camera_, subject, aspect_ratio_))
      camera_.listed.push_back({{view, {flags.shot.width, flags.shot.height}}});
  }
  if (camera_.listed.empty()) view_ = choose_view(scene, camera_, {find_bounds, find_view});
}

// Backwards, to end in the first pose.
void Director::for_each_pose(Scene& scene, uint32_t count,
                             const std::function<void(const Scene&, uint32_t)>& visit) {
  for (uint32_t frame = count; frame-- > 0;) {
    timeline_.pose(scene, frame);
    if (options_.parts.explode == 0 && isolated_.nodes.empty()) {
      visit(scene, frame);
    } else {
      visit(shown_scene(scene, {.options = options_, .isolated = isolated_}), frame);
    }
  }
}

double Director::light_turn(uint32_t frame) const {
  if (camera_.listed.empty()) return 0.0 - glm::degrees(timeline_.turn(frame));
  return camera_.listed[frame % camera_.listed.size()].light_turn;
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
  if (frame > 0 && shot.view) shot.earlier_view = {*shot.view, {shot.width, shot.height}};
  if (camera_.listed.empty()) {
    const Affine back = inverse(turntable_at(frame));
    shot.view = {back * view_.position, glm::quat_cast(back.linear) * view_.orientation,
                 view_.camera};
    if (frame > 0) shot.time_step = 1 / timeline_.frame_rate();
  } else {
    const SizedView& camera = camera_.listed[frame % camera_.listed.size()];
    shot.view = camera.view;
    shot.width = camera.resolution.x;
    shot.height = camera.resolution.y;
  }
  const auto turned = [&](float degrees) {
    return static_cast<float>(std::fmod(degrees + light_turn(frame), 360));
  };
  shot.options.environment.rotation = turned(options_.environment.rotation);
  shot.options.sun.azimuth = turned(options_.sun.azimuth);
  shot.isolated = isolated_;
  if (!bounds_.empty()) shot.ground_height = bounds_.min.y;
}

}  // namespace diorama::cli
