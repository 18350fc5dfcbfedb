#pragma once

#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// A lens placed in the world. It looks down its own -Z, with its +Y up.
struct View {
  glm::dvec3 position{0.0};                       ///< In metres.
  glm::quat orientation{1.0F, 0.0F, 0.0F, 0.0F};  ///< Of unit length.
  Camera camera;
  /// From the picture's middle to the principal point, in its widths to the right and its heights
  /// downwards.
  glm::dvec2 shift{0.0};
  double pixel_aspect_ratio = 1.0;  ///< A pixel's width over its height, which is fy / fx.

  /// Unit vectors in the world.
  glm::vec3 forward() const;
  glm::vec3 up() const;

  friend bool operator==(const View&, const View&) = default;
};
template <>
struct Binding<View> : Members<&View::position, &View::orientation, &View::camera> {};

/// A view, and the size of its picture in pixels.
struct SizedView {
  View view;
  glm::uvec2 resolution{0};

  friend bool operator==(const SizedView&, const SizedView&) = default;
};

struct Ray {
  glm::dvec3 start{0.0};      ///< In the world, in metres.
  glm::dvec3 direction{0.0};  ///< A step along it is one unit along the view.
};

/// What a point of a picture looks at. `pixel` counts from the top left corner, so the centres of
/// pixels lie at halves.
Ray ray_through(const View& view, glm::uvec2 resolution, glm::vec2 pixel);

/// The reverse: where a point lies in the picture, and as z its distance along the view.
glm::dvec3 project(const View& view, glm::uvec2 resolution, const glm::dvec3& point);

/// A camera as OpenCV has it: x right, y down, z forward, and the first pixel's centre at (0, 0).
struct Calibration {
  /// In pixels. An orthographic one maps (x, y, 1) to a pixel.
  glm::dmat3 intrinsics{1.0};
  glm::dmat4 camera_from_world{1.0};  ///< In metres, like its inverse below.
  glm::dmat4 world_from_camera{1.0};
};

/// For a picture of `resolution` pixels.
Calibration calibrate(const View& view, glm::uvec2 resolution);

/// The reverse, with the matrices of a `Calibration`. Throws `Error` if the intrinsics have skew or
/// a focal length that is not positive, or if the pose is not rigid.
View calibrated_view(const glm::dmat3& intrinsics, const glm::dmat4& world_from_camera,
                     glm::uvec2 resolution, Projection projection = Projection::perspective);

/// Looks from `eye` at `target`. If `up` lies along the line of sight, another is chosen.
/// Throws `Error` if the two points coincide or anything is not finite.
View look_at(const glm::dvec3& eye, const glm::dvec3& target, const glm::dvec3& up = {0, 1, 0},
             const Camera& camera = {});

/// The view through the first node that holds `camera`, without that node's scale. Throws `Error`
/// if no node holds it.
View view_through(const Scene& scene, CameraId camera);

/// How `frame` looks at its subject.
struct Framing {
  /// The way that the camera looks. By default it is in front, a little above and to the side.
  glm::dvec3 direction{-0.42, -0.34, -1.0};
  glm::dvec3 up{0.0, 1.0, 0.0};  ///< Of any length, like `direction`.
  Camera camera;                 ///< An orthographic one has its height fitted.
};

/// Finds one view that shows several subjects, such as the poses of a motion.
class Framer {
 public:
  /// `aspect_ratio` is the picture's width over its height.
  explicit Framer(double aspect_ratio, const Framing& framing = {});

  /// A scene counts by its shown vertices, as if `placement` had moved it.
  void include(const Scene& scene, const Affine& placement = {});
  void include(const Box& box);

  /// Shows all that was included.
  View view() const;

 private:
  void extend(const std::array<double, 6>& sides);

  double aspect_ratio_;
  View view_;
  glm::dmat3 axes_;
  glm::dvec2 slope_;
  std::array<glm::dvec3, 6> normals_;  // Of the view's sides, its front and its back.
  std::array<double, 6> sides_;        // How far the subjects reach along each.
};

/// A view that shows the whole subject, centred and with a small margin, in a picture whose width
/// over height is `aspect_ratio`. A scene is fitted by its shown vertices.
View frame(const Scene& scene, double aspect_ratio, const Framing& framing = {});
View frame(const Box& box, double aspect_ratio, const Framing& framing = {});

}  // namespace diorama
#pragma GCC visibility pop
