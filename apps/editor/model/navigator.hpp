#pragma once

#include "diorama/view.hpp"

namespace diorama::editor {

/// The camera of the viewport. It turns about a pivot, which lies straight ahead.
class Navigator {
 public:
  View view() const;
  glm::dvec3 pivot() const { return eye_.position + glm::dvec3(eye_.forward()) * distance_; }
  /// How high the picture is at the pivot.
  double height() const;

  /// The camera of the file that it looks through, until it is moved.
  CameraId file_camera() const { return file_camera_; }

  /// Starts from `view`, of a scene within `bounds`.
  void reset(const View& view, const Box& bounds);
  void look_through(const Scene& scene, CameraId camera);
  /// Fits the box into the picture from the present direction. A point is only centred.
  void frame(const Box& box, double aspect_ratio);
  /// `direction` leads from the pivot to the eye.
  void look_from(const glm::dvec3& direction);
  /// Slides across to have `point` as the pivot.
  void center_on(const glm::dvec3& point);

  /// Each `drag` is in picture heights, with y down.
  void orbit(glm::dvec2 drag);
  void look_around(glm::dvec2 drag);
  void pan(glm::dvec2 drag);
  /// Comes `factor` times as near to what lies at `offset` from the middle, which stays in place.
  void zoom(double factor, glm::dvec2 offset = glm::dvec2(0));
  /// `step` is in the camera's axes, in seconds of flight.
  void fly(const glm::dvec3& step);

  bool is_orthographic() const { return eye_.camera.projection == Projection::orthographic; }
  void set_orthographic(bool is_orthographic);

  double flying_speed = 1.0;  ///< A factor.

 private:
  void take_over();
  void turn(glm::dvec2 angles);
  void place_behind(const glm::dvec3& pivot);

  View eye_;
  double distance_ = 1.0;
  double scene_size_ = 1.0;
  CameraId file_camera_;
};

}  // namespace diorama::editor
