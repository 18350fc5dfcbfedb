#include "bake/detail/point_hierarchy.hpp"

#include <bit>
#include <numeric>

#include "bake/detail/levels.hpp"
#include "base/bytes.hpp"
#include "base/parallel.hpp"

namespace diorama::detail {
namespace {

constexpr size_t cluster_size = most_cluster_vertices;
constexpr size_t branches = 4;

struct Point {
  glm::vec3 position;
  uint32_t number;
};

/// Sorts as a k-d tree. A first half holds a power of two of whole clusters, so each aligned run of
/// clusters is one cell.
void sort_by_place(std::span<Point> all) {
  for (size_t size = std::bit_ceil(all.size()); size > cluster_size; size /= 2) {
    parallel_chunks(all.size(), size, [&](size_t begin, size_t end) {
      if (end - begin <= size / 2) return;
      const std::span<Point> cell = all.subspan(begin, end - begin);
      glm::vec3 low = cell[0].position;
      glm::vec3 high = low;
      for (const Point& point : cell) {
        low = glm::min(low, point.position);
        high = glm::max(high, point.position);
      }
      const glm::vec3 extent = high - low;
      const auto axis = static_cast<int>(std::max_element(&extent.x, &extent.x + 3) - &extent.x);
      std::ranges::nth_element(cell, cell.begin() + static_cast<ptrdiff_t>(size / 2), {},
                               [axis](const Point& point) { return point.position[axis]; });
    });
  }
}

Primitive in_order_of_place(Primitive primitive) {
  BulkVector<Point> points(primitive.index_count());
  for (uint32_t i = 0; i < points.size(); ++i) {
    const uint32_t number = primitive.indices.empty() ? i : primitive.indices[i];
    points[i] = {primitive.positions[number], number};
  }
  sort_by_place(points);
  primitive.indices = {};
  for_each_attribute(primitive, [&]<class T>(SharedArray<T>& array) {
    if (!array.empty())
      array =
          build_in_parallel<T>(points.size(), [&](size_t i) { return array[points[i].number]; });
  });
  return primitive;
}

DraftCluster make_draft(std::vector<uint32_t> points) {
  DraftCluster draft{std::move(points)};
  draft.corners.resize(draft.vertices.size());
  std::iota(draft.corners.begin(), draft.corners.end(), 0);
  return draft;
}

DraftCluster make_leaf(std::span<const glm::vec3> positions, size_t begin, size_t end) {
  std::vector<uint32_t> points(end - begin);
  std::iota(points.begin(), points.end(), begin);
  Box box;
  for (const uint32_t point : points) box.include(glm::dvec3(positions[point]));
  DraftCluster draft = make_draft(std::move(points));
  draft.own = {box.center(), static_cast<float>(glm::length(box.size()) / 2)};
  return draft;
}

/// Keeps a cluster's worth of `points`, and returns how far any other lies from the nearest of
/// them.
float thin_out(std::vector<uint32_t>& points, std::span<const glm::vec3> positions) {
  // By axis, and with the distances as integers, so that the loops vectorise.
  std::array<std::array<float, branches * cluster_size>, 3> places{};
  std::array<int32_t, branches * cluster_size> gaps{};
  for (size_t i = 0; i < points.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) places[axis][i] = positions[points[i]][axis];
    gaps[i] = INT32_MAX;
  }
  std::vector<uint32_t> kept;
  int32_t widest = INT32_MAX;
  while (kept.size() < cluster_size && widest > 0) {
    const uint32_t chosen =
        kept.emplace_back(points[std::ranges::find(gaps, widest) - gaps.begin()]);
    const glm::vec3 from = positions[chosen];
    widest = 0;
    for (size_t i = 0; i < gaps.size(); ++i) {
      const glm::vec3 apart = glm::vec3(places[0][i], places[1][i], places[2][i]) - from;
      gaps[i] = std::min(gaps[i], std::bit_cast<int32_t>(glm::dot(apart, apart)));
      widest = std::max(widest, gaps[i]);
    }
  }
  points = std::move(kept);
  return std::sqrt(std::bit_cast<float>(widest));
}

DraftCluster coarsen(std::span<DraftCluster> siblings, std::span<const glm::vec3> positions) {
  std::vector<uint32_t> points;
  Group group;
  for (const DraftCluster& draft : siblings) {
    points.insert(points.end(), draft.vertices.begin(), draft.vertices.end());
    group.push_back(group.size());
  }
  const Deviation deviation = deviation_over(siblings, group, thin_out(points, positions));
  for (DraftCluster& draft : siblings) draft.coarser = deviation;
  DraftCluster coarser = make_draft(std::move(points));
  coarser.own = deviation;
  return coarser;
}

}  // namespace

Primitive with_point_hierarchy(const Primitive& points) {
  if (points.index_count() <= cluster_size || points.can_deform() ||
      !std::ranges::all_of(points.positions, is_measurable))
    return points;
  Primitive ordered = in_order_of_place(points);
  const std::span<const glm::vec3> positions = ordered.positions;
  std::vector<DraftCluster> drafts(divide_up(positions.size(), cluster_size));
  parallel_chunks(positions.size(), cluster_size, [&](size_t begin, size_t end) {
    drafts[begin / cluster_size] = make_leaf(positions, begin, end);
  });
  for (size_t first = 0, count = drafts.size(); count > 1;
       first += std::exchange(count, divide_up(count, branches))) {
    drafts.resize(first + count + divide_up(count, branches));
    parallel_chunks(count, branches, [&](size_t begin, size_t end) {
      drafts[first + count + begin / branches] =
          coarsen(std::span(drafts).subspan(first + begin, end - begin), positions);
    });
  }
  attach_clusters(ordered, to_clusters(ordered, std::move(drafts)));
  return ordered;
}

}  // namespace diorama::detail
