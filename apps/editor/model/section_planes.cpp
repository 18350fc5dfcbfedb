#include "model/section_planes.hpp"

#include <algorithm>

namespace diorama::editor {
namespace {

double width_along(const Box& box, const glm::dvec3& direction) {
  return std::max(glm::dot(glm::abs(direction), box.size()), 1e-12);
}

}  // namespace

Section section_through(const Box& box, const glm::dvec3& axis, const glm::dvec3& to_eye) {
  return {box.center(), glm::dot(axis, to_eye) < 0 ? 0.0 - axis : axis};
}

glm::dmat3 axes_of(const Section& section) {
  const glm::dvec3 normal = glm::normalize(section.normal);
  const glm::dvec3 up = std::abs(normal.y) < 0.999 ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, -1);
  const glm::dvec3 right = glm::normalize(glm::cross(up, normal));
  return {right, glm::cross(normal, right), normal};
}

std::array<glm::dvec3, 4> outline_of(const Section& section, const Box& box) {
  const glm::dmat3 axes = axes_of(section);
  const glm::dvec3 middle =
      box.center() + axes[2] * glm::dot(section.point - box.center(), axes[2]);
  const glm::dvec3 u = axes[0] * (0.55 * width_along(box, axes[0]));
  const glm::dvec3 v = axes[1] * (0.55 * width_along(box, axes[1]));
  return {middle - u - v, middle + u - v, middle + u + v, middle - u + v};
}

double depth_of(const Section& section, const Box& box) {
  const glm::dvec3 normal = glm::normalize(section.normal);
  return 0.5 - glm::dot(section.point - box.center(), normal) / width_along(box, normal);
}

void set_depth(Section& section, const Box& box, double depth) {
  const glm::dvec3 normal = glm::normalize(section.normal);
  section.point += normal * ((depth_of(section, box) - depth) * width_along(box, normal));
}

std::optional<Line> clip_line(Line line, std::span<const Section> sections) {
  for (const auto& [point, normal] : sections) {
    const double from = glm::dot(line.from - point, normal);
    const double to = glm::dot(line.to - point, normal);
    if (from > 0 && to > 0) return std::nullopt;
    if (from > 0 || to > 0)
      (from > 0 ? line.from : line.to) = glm::mix(line.from, line.to, from / (from - to));
  }
  return line;
}

}  // namespace diorama::editor
