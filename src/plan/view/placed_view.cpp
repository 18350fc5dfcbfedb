#include "plan/view/placed_view.hpp"

#include <algorithm>
#include <cmath>

#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/rounding.hpp"

namespace diorama::render {
namespace {

/// The visible volume in view space. At distance d it reaches `base + slope * d` from its middle.
struct Volume {
  glm::dvec2 base{0.0};
  glm::dvec2 slope{0.0};
  glm::dvec2 middle{0.0};  // From the axis, as a share of that reach.
  double near = 0.0;
  double far = 0.0;
};

void check(const View& view) {
  const Camera& camera = view.camera;
  if (camera.projection == Projection::orthographic) {
    if (!std::isnormal(camera.height))
      fail(ErrorKind::usage, "the camera's height is {}", camera.height);
  } else if (!(camera.vertical_angle > 0 && camera.vertical_angle < std::numbers::pi)) {
    fail(ErrorKind::usage, "the camera's view angle must lie between 0 and 180 degrees");
  }
  if (!std::isfinite(camera.near) || !(camera.far > std::max(camera.near, 0.0F))) {
    fail(ErrorKind::usage, "the camera's far distance {} must exceed its near distance {}",
         camera.far, camera.near);
  }
  if (!std::isfinite(glm::length(view.position)) || !std::isnormal(glm::length(view.orientation))) {
    fail(ErrorKind::usage, "the camera's position or orientation is not finite");
  }
  if (!std::isfinite(glm::length(view.shift)) || !std::isnormal(view.pixel_aspect_ratio) ||
      view.pixel_aspect_ratio < 0) {
    fail(ErrorKind::usage,
         "the view's shift must be finite, and its pixels' aspect ratio positive");
  }
}

Volume make_volume(const View& view, glm::uvec2 resolution, const Box& seen) {
  const Camera& camera = view.camera;
  const double aspect_ratio = view.pixel_aspect_ratio * resolution.x / resolution.y;
  const double depth = std::max(-seen.min.z, 0.0);
  const double size = glm::length(seen.size());
  Volume volume{.middle = view.shift * glm::dvec2(-2, 2), .near = camera.near, .far = camera.far};
  if (camera.projection == Projection::orthographic) {
    volume.base = glm::dvec2(aspect_ratio, 1) * (camera.height / 2.0);
  } else {
    volume.slope = glm::dvec2(aspect_ratio, 1) * std::tan(camera.vertical_angle / 2.0);
    // Reversed depth allows any near plane, but clipping is imprecise very close to the eye.
    if (volume.near <= 0) volume.near = std::min(1e-5 * std::max(size, depth), volume.far / 2);
  }
  // Nothing lies beyond the scene, so this is as good as infinity, and it gives corners.
  volume.far = std::min(volume.far, std::max(depth, volume.near) * 1.01 + 0.01 * size);
  return volume;
}

/// Maps the near plane to depth 1 and the far one to 0, with +Y of the picture pointing down.
glm::dmat4 make_clip_from_view(const Camera& camera, const Volume& volume) {
  glm::dmat4 m(0.0);
  if (camera.projection == Projection::orthographic) {
    m[0][0] = 1 / volume.base.x;
    m[1][1] = -1 / volume.base.y;
    m[2][2] = 1 / (volume.far - volume.near);
    m[3][2] = volume.far * m[2][2];
    m[3][0] = -volume.middle.x;
    m[3][1] = volume.middle.y;
    m[3][3] = 1;
    return m;
  }
  m[0][0] = 1 / volume.slope.x;
  m[1][1] = -1 / volume.slope.y;
  m[2][2] = volume.near / (camera.far - volume.near);  // 0 if the far plane is at infinity.
  m[3][2] = volume.near * (1 + m[2][2]);
  m[2][0] = volume.middle.x;
  m[2][1] = -volume.middle.y;
  m[2][3] = -1;
  return m;
}

/// With room for jitter.
Volume widened(Volume volume, glm::uvec2 resolution) {
  const glm::dvec2 growth = 1.0 + 1.0 / glm::dvec2(resolution);
  volume.base *= growth;
  volume.slope *= growth;
  volume.middle /= growth;
  return volume;
}

Frustum make_frustum(const Volume& volume, const glm::dmat3& axes, const glm::dvec3& position) {
  // The tests run in floats, far from the origin perhaps; the margin covers their rounding.
  const double margin = 1e-6 * (glm::length(position) + volume.far);
  const auto plane = [&](const glm::dvec3& view_normal, double offset) {
    const glm::dvec3 normal = axes * glm::normalize(view_normal);
    return glm::vec4(normal, offset - glm::dot(normal, position) + margin);
  };
  const glm::dvec2 base = glm::abs(volume.base);
  // A negative height turns the picture over.
  const glm::dvec2 middle = volume.base.y < 0 ? -volume.middle : volume.middle;
  const auto side = [&](glm::length_t axis, double inwards) {
    const double share = 1 - inwards * middle[axis];
    glm::dvec3 normal(0, 0, -volume.slope[axis] * share);
    normal[axis] = inwards;
    return plane(normal, base[axis] * share);
  };
  Frustum frustum{.planes = {side(0, 1), side(0, -1), side(1, 1), side(1, -1),
                             plane({0, 0, -1}, -volume.near), plane({0, 0, 1}, volume.far)}};
  Box corners;
  for (const double distance : {volume.near, volume.far}) {
    const glm::dvec2 reach = base + volume.slope * distance;
    corners.include(Affine{axes, position} *
                    Box{{reach * (middle - 1.0), -distance}, {reach * (middle + 1.0), -distance}});
  }
  frustum.low = corners.min - margin;
  frustum.high = corners.max + margin;
  return frustum;
}

}  // namespace

SplitPosition::SplitPosition(const glm::dvec3& position)
    : high(position), low(position - round_to_float(position)) {}

float PlacedView::longest_ray() const {
  const auto length_at = [&](glm::vec2 corner) {
    return glm::length(data.ray_from_pixel * glm::vec3(corner * glm::vec2(size()), 1));
  };
  return std::max({length_at({0, 0}), length_at({1, 0}), length_at({0, 1}), length_at({1, 1})});
}

float PlacedView::corner_pixel_size() const {
  const glm::dmat3 steps = data.ray_from_pixel + data.start_from_pixel;
  return static_cast<float>(std::min(glm::length(steps[0]), glm::length(steps[1]))) /
         std::sqrt(longest_ray());
}

bool operator==(const PlacedView& a, const PlacedView& b) {
  return a.position == b.position && std::ranges::equal(bytes_of(a.data), bytes_of(b.data));
}

PlacedView place_view(const View& view, glm::uvec2 resolution, const Box& scene_bounds) {
  check(view);
  const glm::dmat3 axes = glm::mat3_cast(glm::normalize(glm::dquat(view.orientation)));
  const bool has_size = std::isnormal(glm::length(scene_bounds.size()));
  const glm::dvec3 middle = scene_bounds.empty() ? view.position : scene_bounds.center();
  const Box bounds = has_size ? scene_bounds : Box{middle - 1.0, middle + 1.0};
  const Box seen =
      Affine{glm::transpose(axes)} * Box{bounds.min - view.position, bounds.max - view.position};

  const Volume volume = make_volume(view, resolution, seen);
  const auto from_pixel = [&](const glm::dvec2& reach, const glm::dvec3& axis) {
    const glm::dvec3 right = axes[0] * reach.x;
    const glm::dvec3 down = -axes[1] * reach.y;
    return glm::dmat3(right * (2.0 / resolution.x), down * (2.0 / resolution.y),
                      axis - right * (1 - volume.middle.x) - down * (1 + volume.middle.y));
  };
  const glm::dmat4 lens = make_clip_from_view(view.camera, volume);
  const SplitPosition origin(view.position);
  const bool orthographic = view.camera.projection == Projection::orthographic;
  const ViewData data{
      .clip_from_world = lens * glm::dmat4(glm::transpose(axes)),
      .ray_from_pixel = from_pixel(volume.slope, -axes[2]),
      .start_from_pixel = from_pixel(volume.base, {0, 0, 0}),
      .origin_high = origin.high,
      .origin_low = origin.low,
      .eye = orthographic ? glm::vec4(axes[2], 0) : glm::vec4(0, 0, 0, 1),
      .nearness = {-lens[2][3], lens[2][2], -lens[3][3], lens[3][2]},
      .pixel_size = glm::dvec2(std::abs(volume.base.y), volume.slope.y) * (2.0 / resolution.y),
      .resolution = resolution,
      .frustum = make_frustum(widened(volume, resolution), axes, view.position)};
  return {view.position, data, -axes[2]};
}

PlacedView resized(PlacedView view, glm::uvec2 resolution) {
  ViewData& data = view.data;
  const glm::vec2 growth = glm::vec2(data.resolution) / glm::vec2(resolution);
  for (glm::length_t axis = 0; axis < 2; ++axis) {
    data.ray_from_pixel[axis] *= growth[axis];
    data.start_from_pixel[axis] *= growth[axis];
  }
  data.pixel_size *= growth.y;
  data.resolution = resolution;
  return view;
}

PlacedView jittered(PlacedView view, glm::vec2 offset) {
  if (offset == glm::vec2(0)) return view;
  ViewData& data = view.data;
  const glm::vec2 shift = -2.0F * offset / glm::vec2(data.resolution);
  data.clip_from_world = glm::translate(glm::mat4(1), glm::vec3(shift, 0)) * data.clip_from_world;
  data.ray_from_pixel[2] = data.ray_from_pixel * glm::vec3(offset, 1);
  data.start_from_pixel[2] = data.start_from_pixel * glm::vec3(offset, 1);
  return view;
}

Reprojection reproject(const PlacedView& view, const PlacedView& earlier) {
  const glm::vec3 moved = view.position - earlier.position;
  return {glm::translate(earlier.data.clip_from_world, moved),
          {earlier.forward(), glm::dot(earlier.forward(), moved)}};
}

// Roberts' R2 sequence.
glm::vec2 spread_point(uint32_t index) {
  return glm::fract(glm::dvec2(0.7548776662466927, 0.5698402909980532) *
                    static_cast<double>(index));
}

}  // namespace diorama::render
