#pragma once

#include <functional>

#include "timeline.hpp"

namespace diorama::cli {

/// Sets the scene and the shot for each frame of a run.
class Director {
 public:
  /// Runs through the whole motion, to find a view and a ground that suit all of it.
  Director(Scene& scene, const DrawFlags& flags, Playback playback);

  const Timeline& timeline() const { return timeline_; }

  void go_to(uint32_t frame, Scene& scene, Shot& shot);

  /// The camera of a picture that was drawn for `frame`.
  CameraList::Entry camera_of(uint32_t frame, const View& view, const Image& image) const {
    return {{view, {image.width, image.height}}, light_turn(frame)};
  }

 private:
  double light_turn(uint32_t frame) const;
  /// Calls `visit` with the scene as it is to be framed, in the pose of each of the first frames.
  void for_each_pose(Scene& scene, uint32_t count,
                     const std::function<void(const Scene&, uint32_t)>& visit);
  Affine turntable_at(uint32_t frame) const;

  Timeline timeline_;
  CameraFlags camera_;
  Options options_;
  Selection isolated_;
  double aspect_ratio_;
  Box bounds_;  // Of all poses, if anything needs it.
  View view_;   // Unless `camera_` lists one for each frame.
};

}  // namespace diorama::cli
