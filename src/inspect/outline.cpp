#include "inspect/outline.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <glm/geometric.hpp>

#include "inspect/clip.hpp"

namespace diorama::inspect {
namespace {

using PointsByX = std::multimap<float, glm::vec3>;

/// There must be one.
glm::vec3 take_nearest(PointsByX& points, const glm::vec3& from) {
  auto nearest = points.begin();
  const auto apart = [&](auto one) {
    return glm::distance(glm::dvec2(one->second), glm::dvec2(from));
  };
  const auto offer = [&](auto one) {
    if (apart(one) < apart(nearest)) nearest = one;
    return std::abs(double{one->first} - from.x) < apart(nearest);
  };
  const auto middle = points.lower_bound(from.x);
  for (auto right = middle; right != points.end() && offer(right);) ++right;
  for (auto left = middle; left != points.begin() && offer(std::prev(left));) --left;
  return points.extract(nearest).mapped();
}

struct Crossing {
  size_t start = 0;    ///< Of its segment, in the outline.
  double share = 0.0;  ///< Of the way along that.
  glm::vec3 point{0.0F};
};

/// The share of the way along segment `own` at which the line of `other` crosses it, or 0.
double share_to(const Outline& outline, size_t own, size_t other) {
  const double before = turn(outline[other], outline[other + 1], outline[own]);
  const double after = turn(outline[other], outline[other + 1], outline[own + 1]);
  return before * after < 0 ? before / (before - after) : 0;
}

/// Each is there twice, once for either segment. It stops early when there are more than `most`.
std::vector<Crossing> find_crossings(const Outline& outline, size_t most) {
  const auto heights = [&](size_t start) {
    return std::minmax(outline[start].y, outline[start + 1].y);
  };
  std::vector<size_t> order;
  for (size_t start = 0; start < outline.size(); start += 2) order.push_back(start);
  std::ranges::stable_sort(order, {}, [&](size_t start) { return heights(start).first; });
  std::vector<Crossing> crossings;
  std::vector<size_t> active;
  for (const size_t own : order) {
    if (crossings.size() > most) break;
    std::erase_if(active, [&](size_t one) { return heights(one).second < heights(own).first; });
    for (const size_t other : active) {
      const double share = share_to(outline, own, other);
      const double other_share = share > 0 ? share_to(outline, other, own) : 0;
      if (other_share == 0) continue;
      const glm::vec3 point = point_between(outline[own], outline[own + 1], share);
      crossings.insert(crossings.end(), {{own, share, point}, {other, other_share, point}});
    }
    active.push_back(own);
  }
  return crossings;
}

}  // namespace

void close_gaps(Outline& outline) {
  struct Corner {
    glm::vec3 point{0.0F};
    int surplus = 0;  // Of ends over starts.
  };
  std::map<std::pair<float, float>, Corner> corners;
  for (size_t i = 0; i < outline.size(); ++i) {
    Corner& corner = corners[{outline[i].x, outline[i].y}];
    corner = {outline[i], corner.surplus + (i % 2 == 0 ? -1 : 1)};
  }
  PointsByX starts;
  std::vector<glm::vec3> ends;
  for (const auto& [place, corner] : corners) {
    for (int i = corner.surplus; i < 0; ++i) starts.emplace(corner.point.x, corner.point);
    ends.insert(ends.end(), std::max(corner.surplus, 0), corner.point);
  }
  for (const glm::vec3& end : ends) outline.insert(outline.end(), {end, take_nearest(starts, end)});
}

// A new corner is rounded, which can make its segments cross others that lie as close.
void split_crossings(Outline& outline) {
  constexpr int most_rounds = 4;
  const size_t most = 4 * outline.size() + 4096;
  for (int round = 0; round < most_rounds; ++round) {
    std::vector<Crossing> crossings = find_crossings(outline, most);
    if (crossings.empty() || crossings.size() > most) return;
    std::ranges::stable_sort(crossings, std::greater(), &Crossing::share);
    for (const Crossing& one : crossings) {
      const glm::vec3 end = std::exchange(outline[one.start + 1], one.point);
      outline.insert(outline.end(), {one.point, end});
    }
  }
}

}  // namespace diorama::inspect
