#include <algorithm>
#include <cmath>

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "diorama/data_set.hpp"
#include "scene/reach.hpp"

namespace diorama {
namespace {

/// Point `index` of a Fibonacci lattice, between two heights on the unit sphere. `offset` moves all
/// of them around and up, from 0 to 1.
glm::dvec3 lattice_point(uint32_t index, uint32_t count, glm::dvec2 heights, glm::dvec2 offset) {
  const double y = std::lerp(heights.x, heights.y, (index + offset.y) / count);
  // On one ring, the golden angle would leave gaps of three sizes.
  const double step = heights.x == heights.y ? 1.0 / count : 2 - std::numbers::phi;
  const double azimuth = 2 * std::numbers::pi * (index * step + offset.x);
  const double radius = std::sqrt(std::max(1 - y * y, 0.0));
  return {radius * std::sin(azimuth), y, radius * std::cos(azimuth)};
}

}  // namespace

Sphere enclosing_sphere(const Scene& scene, const glm::dvec3& center) {
  // No direction is farther than 17° from one of these.
  constexpr uint32_t group_count = 16;
  constexpr double least_cosine = 0.955;
  std::array<double, group_count> radii{};
  parallel_for(group_count, [&](size_t group) {
    Directions directions;
    const auto size = static_cast<uint32_t>(directions.size());
    for (uint32_t i = 0; i < size; ++i)
      directions[i] = lattice_point(group * size + i, group_count * size, {-1, 1}, {0, 0.5});
    for (const Reach& far : {reach(scene, directions), reach_of_splats(scene, directions)}) {
      for (uint32_t i = 0; i < size; ++i)
        radii[group] = std::max(radii[group], far[i] - glm::dot(center, directions[i]));
    }
  });
  return {center, std::ranges::max(radii) / least_cosine};
}

std::vector<View> spread_views(const Sphere& subject, double aspect_ratio,
                               const ViewSpread& spread) {
  constexpr double pole = std::numbers::pi / 2 + 1e-6;
  if (!(-pole <= spread.lowest && spread.lowest <= spread.highest && spread.highest <= pole))
    fail(ErrorKind::usage, "the elevations must lie from -90 to 90 degrees, the lower one first");
  const double radius = std::isnormal(subject.radius) ? subject.radius : 1.0;
  const double narrowing = std::min(aspect_ratio, 1.0);
  Camera camera = spread.camera;
  double distance = 2 * radius;
  if (camera.projection == Projection::orthographic) {
    camera.height = static_cast<float>(2 * radius / narrowing);
  } else {
    distance = radius / std::sin(std::atan(std::tan(camera.vertical_angle / 2.0) * narrowing));
  }
  // Roberts' R2 sequence keeps the lattices of different seeds apart.
  const glm::dvec2 offset =
      glm::fract(glm::dvec2(0, 0.5) + glm::dvec2(0.7548776662466927, 0.5698402909980532) *
                                          static_cast<double>(spread.seed));
  const glm::dvec2 heights(std::sin(spread.highest), std::sin(spread.lowest));
  std::vector<View> views(spread.count);
  for (uint32_t i = 0; i < spread.count; ++i) {
    const glm::dvec3 back = lattice_point(i, spread.count, heights, offset);
    views[i] = look_at(back, glm::dvec3(0), {0, 1, 0}, camera);
    views[i].position = subject.center + back * distance;
  }
  return views;
}

}  // namespace diorama
