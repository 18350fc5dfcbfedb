#include "model/gizmo.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/gtc/quaternion.hpp>

namespace diorama::editor {
namespace {

using Shape = Handle::Shape;

glm::vec2 to_pixel(const Gizmo& gizmo, const glm::dvec3& offset) {
  return project(gizmo.view, gizmo.resolution, gizmo.pivot + offset);
}

glm::dvec3 to_eye(const Gizmo& gizmo) {
  return -glm::normalize(
      ray_through(gizmo.view, gizmo.resolution, to_pixel(gizmo, glm::dvec3(0))).direction);
}

/// Of an axis, in the world.
double length_of(const Gizmo& gizmo) {
  const glm::vec2 center = to_pixel(gizmo, glm::dvec3(0));
  const double distance = project(gizmo.view, gizmo.resolution, gizmo.pivot).z;
  const Ray ray = ray_through(gizmo.view, gizmo.resolution, center + glm::vec2(gizmo.size, 0));
  return glm::distance(ray.start + ray.direction * distance, gizmo.pivot);
}

/// Where a pixel meets a plane through the pivot, measured from the pivot.
std::optional<glm::dvec3> on_plane(const Gizmo& gizmo, const glm::dvec3& normal, glm::vec2 pixel) {
  const Ray ray = ray_through(gizmo.view, gizmo.resolution, pixel);
  const double along = glm::dot(gizmo.pivot - ray.start, normal) / glm::dot(ray.direction, normal);
  if (!(along > 0) || std::isinf(along)) return std::nullopt;
  return ray.start - gizmo.pivot + ray.direction * along;
}

double snapped(double value, double step, const Snapping& snapping) {
  return snapping.enabled && step > 0 ? std::round(value / step) * step : value;
}

/// The half of a ring that faces the eye, or all of one that is seen from its side.
std::vector<glm::vec2> ring_points(const Gizmo& gizmo, int axis) {
  constexpr int steps = 48;
  const glm::dvec3 u = gizmo.axes[(axis + 1) % 3] * length_of(gizmo);
  const glm::dvec3 v = gizmo.axes[(axis + 2) % 3] * length_of(gizmo);
  const glm::dvec3 eye = to_eye(gizmo);
  const double middle = std::atan2(glm::dot(eye, v), glm::dot(eye, u));
  const double span =
      std::numbers::pi * (std::abs(glm::dot(eye, gizmo.axes[axis])) > 0.9 ? 2 : 1.1);
  std::vector<glm::vec2> points(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    const double angle = middle + span * (static_cast<double>(i) / steps - 0.5);
    points[i] = to_pixel(gizmo, u * std::cos(angle) + v * std::sin(angle));
  }
  return points;
}

float distance_to(const HandleOutline& outline, glm::vec2 pixel) {
  const std::vector<glm::vec2>& points = outline.points;
  float nearest = glm::distance(points[0], pixel);
  if (outline.handle.shape == Shape::plane)
    nearest = glm::distance((points[0] + points[2]) / 2.0F, pixel);
  for (size_t i = 1; i < points.size(); ++i) {
    const glm::vec2 along = points[i] - points[i - 1];
    const glm::vec2 offset = pixel - points[i - 1];
    const float share = glm::dot(offset, along) / std::max(glm::dot(along, along), 1e-6F);
    nearest = std::min(nearest, glm::distance(offset, along * std::clamp(share, 0.0F, 1.0F)));
  }
  return nearest;
}

/// In the gizmo's axes.
glm::dvec3 dragged_offset(const Gizmo& gizmo, Handle handle, glm::vec2 from, glm::vec2 to) {
  const glm::dvec3& axis = gizmo.axes[handle.axis];
  glm::dvec3 normal = handle.shape == Shape::plane ? axis : glm::dvec3(gizmo.view.forward());
  if (handle.shape == Shape::axis) normal = glm::cross(axis, glm::cross(to_eye(gizmo), axis));
  const std::optional<glm::dvec3> start = on_plane(gizmo, normal, from);
  const std::optional<glm::dvec3> end = on_plane(gizmo, normal, to);
  glm::dvec3 offset = start && end ? (*end - *start) * gizmo.axes : glm::dvec3(0);
  if (handle.shape == Shape::axis) offset *= glm::dmat3(1)[handle.axis];
  if (handle.shape == Shape::plane) offset[handle.axis] = 0;
  return offset;
}

double dragged_angle(const Gizmo& gizmo, const glm::dvec3& axis, glm::vec2 from, glm::vec2 to) {
  const glm::dvec3 eye = to_eye(gizmo);
  if (std::abs(glm::dot(eye, axis)) > 0.25) {
    const std::optional<glm::dvec3> a = on_plane(gizmo, axis, from);
    const std::optional<glm::dvec3> b = on_plane(gizmo, axis, to);
    return a && b ? std::atan2(glm::dot(glm::cross(*a, *b), axis), glm::dot(*a, *b)) : 0;
  }
  // A ring that is seen edge-on rolls under the pointer.
  const glm::dvec3 moved = gizmo.axes * dragged_offset(gizmo, {}, from, to);
  return glm::dot(moved, glm::cross(axis, eye)) / length_of(gizmo);
}

glm::dmat3 dragged_scale(const Gizmo& gizmo, Handle handle, glm::vec2 from, glm::vec2 to,
                         const Snapping& snapping) {
  const bool is_even = handle.shape == Shape::center;
  const double factor =
      is_even ? std::exp2((to.x - from.x + from.y - to.y) / gizmo.size)
              : 1 + dragged_offset(gizmo, handle, from, to)[handle.axis] / length_of(gizmo);
  const double kept = std::max(1 + snapped(factor - 1, snapping.factor, snapping), 0.01);
  const glm::dvec3& axis = gizmo.axes[handle.axis];
  return is_even ? glm::dmat3(kept) : glm::dmat3(1) + glm::outerProduct(axis, axis) * (kept - 1);
}

}  // namespace

std::vector<HandleOutline> Gizmo::outlines() const {
  if (tool == Tool::select || tool == Tool::measure || !(project(view, resolution, pivot).z > 0))
    return {};
  const glm::dmat3 arms = axes * length_of(*this);
  std::vector<HandleOutline> all;
  for (int i = 0; i < 3; ++i) {
    if (tool == Tool::rotate || (tool == Tool::section && i < 2)) {
      all.push_back({{Shape::ring, i}, ring_points(*this, i)});
      continue;
    }
    const double facing = std::abs(glm::dot(to_eye(*this), axes[i]));
    const double reach = tool == Tool::section ? 1.5 : 1;  // Beyond the rings.
    if (facing < 0.985) {
      all.push_back(
          {{Shape::axis, i}, {to_pixel(*this, arms[i] * 0.2), to_pixel(*this, arms[i] * reach)}});
    }
    if (tool != Tool::move || facing < 0.25) continue;
    const auto corner = [&](double u, double v) {
      return to_pixel(*this, arms[(i + 1) % 3] * u + arms[(i + 2) % 3] * v);
    };
    all.push_back({{Shape::plane, i},
                   {corner(0.3, 0.3), corner(0.5, 0.3), corner(0.5, 0.5), corner(0.3, 0.5)}});
  }
  if (tool == Tool::move || tool == Tool::scale)
    all.push_back({{}, {to_pixel(*this, glm::dvec3(0))}});
  return all;
}

std::optional<Handle> Gizmo::handle_at(glm::vec2 pixel) const {
  std::optional<Handle> found;
  const float reach = size / 9;
  float nearest = reach;
  for (const HandleOutline& outline : outlines()) {
    const float distance = distance_to(outline, pixel);
    // A ring that is seen edge on lies over a section's arrow.
    const bool goes_first = tool == Tool::section && outline.handle.shape == Shape::axis;
    if (distance >= (goes_first ? reach : nearest)) continue;
    nearest = distance;
    found = outline.handle;
  }
  return found;
}

Affine Gizmo::drag(Handle handle, glm::vec2 from, glm::vec2 to, const Snapping& snapping) const {
  if (tool != Tool::scale && handle.shape != Shape::ring) {
    glm::dvec3 offset = dragged_offset(*this, handle, from, to);
    for (int i = 0; i < 3; ++i) offset[i] = snapped(offset[i], snapping.distance, snapping);
    return {.translation = axes * offset};
  }
  glm::mat3 linear(1);
  if (handle.shape == Shape::ring) {
    const double angle = dragged_angle(*this, axes[handle.axis], from, to);
    linear = glm::mat3_cast(glm::angleAxis(snapped(angle, glm::radians(snapping.degrees), snapping),
                                           axes[handle.axis]));
  } else {
    linear = dragged_scale(*this, handle, from, to, snapping);
  }
  return {linear, pivot - glm::dmat3(linear) * pivot};
}

}  // namespace diorama::editor
