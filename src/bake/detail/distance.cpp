#include "bake/detail/distance.hpp"

#include <algorithm>
#include <limits>
#include <tuple>
#include <vector>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace diorama::detail {
namespace {

double distance_to_segment(const glm::dvec3& point, const glm::dvec3& a, const glm::dvec3& b) {
  const double along = glm::dot(point - a, b - a) / std::max(glm::dot(b - a, b - a), 1e-300);
  return glm::distance(point, glm::mix(a, b, std::clamp(along, 0.0, 1.0)));
}

double distance_to_triangle(const glm::dvec3& point, const glm::dvec3& a, const glm::dvec3& b,
                            const glm::dvec3& c) {
  const glm::dvec3 normal = glm::cross(b - a, c - a);
  const auto is_inside = [&](const glm::dvec3& from, const glm::dvec3& to) {
    return glm::dot(glm::cross(to - from, point - from), normal) > 0;
  };
  if (is_inside(a, b) && is_inside(b, c) && is_inside(c, a)) {
    return std::abs(glm::dot(point - a, glm::normalize(normal)));
  }
  return std::min({distance_to_segment(point, a, b), distance_to_segment(point, b, c),
                   distance_to_segment(point, c, a)});
}

}  // namespace

float farthest_from_surface(std::span<const glm::vec3> points, std::span<const uint32_t> indices,
                            float least) {
  const size_t count = indices.size() / 3;
  std::vector<std::pair<glm::vec3, glm::vec3>> boxes;
  std::vector<bool> is_on_surface(points.size());
  for (size_t i = 0; i < indices.size(); i += 3) {
    const auto [a, b, c] =
        std::tie(points[indices[i]], points[indices[i + 1]], points[indices[i + 2]]);
    boxes.emplace_back(glm::min(a, glm::min(b, c)), glm::max(a, glm::max(b, c)));
    for (size_t k = 0; k < 3; ++k) is_on_surface[indices[i + k]] = true;
  }

  float farthest = least;
  size_t last_nearest = 0;
  for (size_t index = 0; index < points.size(); ++index) {
    if (is_on_surface[index]) continue;
    const glm::vec3& point = points[index];
    float nearest = std::numeric_limits<float>::max();
    // The search spreads out from the last point's triangle, until this point cannot be the
    // farthest.
    const size_t start = last_nearest;
    for (size_t step = 0; step < count && nearest > farthest; ++step) {
      size_t triangle = start + (step % 2 == 0 ? step / 2 : count - 1 - step / 2);
      if (triangle >= count) triangle -= count;
      const glm::vec3 gap = glm::max(boxes[triangle].first - point, point - boxes[triangle].second);
      if (std::max({gap.x, gap.y, gap.z}) >= nearest) continue;
      const uint32_t* corners = &indices[3 * triangle];
      const auto distance = static_cast<float>(
          distance_to_triangle(point, points[corners[0]], points[corners[1]], points[corners[2]]));
      if (distance < nearest) last_nearest = triangle;
      nearest = std::min(nearest, distance);
    }
    farthest = std::max(farthest, nearest);
  }
  return farthest;
}

}  // namespace diorama::detail
