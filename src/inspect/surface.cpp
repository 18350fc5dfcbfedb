#include "inspect/surface.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <meshoptimizer.h>

#include "base/axes.hpp"
#include "base/fail.hpp"
#include "base/parallel.hpp"

namespace diorama::inspect {
namespace {

/// Disjoint sets, each of which is known by its least member.
class Sets {
 public:
  explicit Sets(size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0U); }

  uint32_t find(uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void join(uint32_t a, uint32_t b) {
    const auto [low, high] = std::minmax({find(a), find(b)});
    parents_[high] = low;
  }

 private:
  BulkVector<uint32_t> parents_;
};

bool is_finite(const glm::vec3& point) {
  return std::isfinite(double{point.x} + point.y + point.z);
}

}  // namespace

Surface::Surface(const Mesh& mesh) {
  validate(mesh);
  weld(mesh);
  std::vector<uint32_t> rims = join_edges();
  for (uint32_t triangle = 0; triangle < triangles.size(); ++triangle) {
    for (int corner = 0; corner < 3; ++corner)
      pieces[piece_of[triangle]].bounds.include(points[triangles[triangle][corner]]);
  }
  for (uint32_t triangle = 0; triangle < triangles.size(); ++triangle) {
    pieces[piece_of[triangle]].area += glm::length(area_vector(triangle)) / 2;
    pieces[piece_of[triangle]].volume += volume_under(triangle);
  }
  weigh_holes(std::move(rims));
  find_cavities();
}

// The two sides of a seam often differ in their last bits, so places are rounded to a fine grid.
void Surface::weld(const Mesh& mesh) {
  constexpr size_t most_triangles = ignored / 3;
  const double size = glm::length(bounds(mesh).size());
  const double per_cell = std::isnormal(size) ? std::ldexp(1.0, 20 - std::ilogb(size)) : 1;
  for (const Primitive& primitive : mesh.primitives) {
    first_triangles.push_back(static_cast<uint32_t>(triangles.size()));
    if (primitive.triangle_count() == 0) continue;
    if (triangles.size() + primitive.triangle_count() > most_triangles)
      fail(ErrorKind::unsupported, "mesh '{}' has too many triangles to inspect", mesh.name);
    const auto first = static_cast<uint32_t>(points.size());
    points.insert(points.end(), primitive.positions.begin(), primitive.positions.end());
    for (size_t i = 0; i < 3 * primitive.triangle_count(); i += 3) {
      triangles.push_back(first + glm::uvec3(vertex_at(primitive, i), vertex_at(primitive, i + 1),
                                             vertex_at(primitive, i + 2)));
    }
  }
  if (triangles.empty()) return;
  BulkVector<glm::vec3> cells(points.size());
  std::ranges::transform(points, cells.begin(), [&](const glm::dvec3& point) {
    return glm::vec3(glm::floor(point * per_cell + 0.5)) + 0.0F;  // The sum has no minus zero.
  });
  BulkVector<uint32_t> remap(points.size());
  BulkVector<glm::vec3> welded(meshopt_generateVertexRemap(
      remap.data(), nullptr, cells.size(), cells.data(), cells.size(), sizeof(glm::vec3)));
  for (size_t i = 0; i < points.size(); ++i)
    welded[remap[i]] = is_finite(points[i]) ? points[i] : glm::vec3(0);
  for (glm::uvec3& corners : triangles) {
    const bool is_sound = is_finite(points[corners.x]) && is_finite(points[corners.y]) &&
                          is_finite(points[corners.z]);
    corners = is_sound ? glm::uvec3(remap[corners.x], remap[corners.y], remap[corners.z])
                       : glm::uvec3(remap[corners.x]);
  }
  points = std::move(welded);
}

/// Those of one edge become neighbours. Collapsed triangles have none.
BulkVector<uint32_t> Surface::sort_half_edges() const {
  const auto for_each_half = [&](const auto& visit) {
    for (uint32_t half = 0; half < 3 * triangles.size(); ++half) {
      const glm::uvec3& corners = triangles[half / 3];
      if (corners.x != corners.y && corners.y != corners.z && corners.z != corners.x)
        visit(half, std::min(start_of(half), end_of(half)));
    }
  };
  BulkVector<uint32_t> starts(points.size() + 1);
  for_each_half([&](uint32_t /*half*/, uint32_t low) { ++starts[low]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  BulkVector<uint32_t> order(starts.back());
  for_each_half([&](uint32_t half, uint32_t low) { order[--starts[low]] = half; });
  const auto far_end = [&](uint32_t half) {
    return uint64_t{start_of(half) ^ end_of(half)} << 32 | half;
  };
  parallel_chunks(points.size(), 1 << 14, [&](size_t begin, size_t end) {
    for (size_t point = begin; point < end; ++point)
      std::ranges::sort(order.begin() + starts[point], order.begin() + starts[point + 1], {},
                        far_end);
  });
  return order;
}

/// Returns the rims of the holes: a half-edge for each edge of an odd number of triangles, which
/// runs as most of them do.
std::vector<uint32_t> Surface::join_edges() {
  const BulkVector<uint32_t> order = sort_half_edges();
  const auto ends_of = [&](uint32_t half) { return std::minmax({start_of(half), end_of(half)}); };
  twins.assign(3 * triangles.size(), ignored);
  Sets sets(triangles.size());
  std::vector<uint32_t> leaking;
  std::vector<uint32_t> rims;
  for (size_t first = 0, end = 0; first < order.size(); first = end) {
    const uint32_t half = order[first];
    const auto ends = ends_of(half);
    int balance = 0;
    uint32_t usual = half;
    for (; end < order.size() && ends_of(order[end]) == ends; ++end) {
      if (balance == 0) usual = order[end];
      balance += start_of(order[end]) == ends.first ? 1 : -1;
      sets.join(half / 3, order[end] / 3);
    }
    if (balance != 0) leaking.push_back(half / 3);
    if (balance % 2 != 0) rims.push_back(usual);
    twins[half] = end - first == 1 ? open : crowded;
    if (end - first == 2) twins[twins[half] = order[first + 1]] = half;
  }
  piece_of.resize(triangles.size());
  for (uint32_t triangle = 0; triangle < triangles.size(); ++triangle) {
    const uint32_t root = sets.find(triangle);
    piece_of[triangle] = root == triangle ? static_cast<uint32_t>(pieces.size()) : piece_of[root];
    if (root == triangle) pieces.push_back({.solid = piece_of[triangle]});
  }
  for (const uint32_t triangle : leaking) pieces[piece_of[triangle]].is_closed = false;
  return rims;
}

// A hole's area is that of its largest shadow, which is none for a crack.
void Surface::weigh_holes(std::vector<uint32_t> rims) {
  constexpr double most_missing = 0.05;
  const auto piece_at = [&](size_t rim) { return piece_of[rims[rim] / 3]; };
  std::ranges::stable_sort(rims, {}, [&](uint32_t half) { return piece_of[half / 3]; });
  Sets holes(rims.size());
  std::vector<uint32_t> last_rim(rims.empty() ? 0 : points.size(), open);
  for (uint32_t i = 0; i < rims.size(); ++i) {
    for (const uint32_t point : {start_of(rims[i]), end_of(rims[i])}) {
      const uint32_t other = std::exchange(last_rim[point], i);
      if (other != open && piece_at(other) == piece_at(i)) holes.join(other, i);
    }
  }
  std::vector areas(rims.size(), glm::dvec3(0));
  for (uint32_t i = 0; i < rims.size(); ++i) {
    const uint32_t hole = holes.find(i);
    const glm::dvec3 origin = points[start_of(rims[hole])];
    areas[hole] += glm::cross(glm::dvec3(points[start_of(rims[i])]) - origin,
                              glm::dvec3(points[end_of(rims[i])]) - origin) /
                   2.0;
  }
  std::vector<double> missing(pieces.size());
  for (size_t i = 0; i < rims.size(); ++i) missing[piece_at(i)] += glm::length(areas[i]);
  for (size_t i = 0; i < pieces.size(); ++i)
    pieces[i].is_nearly_closed = missing[i] <= most_missing * pieces[i].area;
}

/// A piece that faces inwards belongs to the smallest solid whose box holds it. A sweep along the
/// mesh's longest side keeps the candidates few.
void Surface::find_cavities() {
  std::vector<uint32_t> order;
  Box all;
  for (uint32_t i = 0; i < pieces.size(); ++i) {
    if (pieces[i].is_nearly_closed && pieces[i].volume != 0) order.push_back(i);
    all.include(pieces[i].bounds);
  }
  const int axis = longest_axis(all.size());
  std::ranges::stable_sort(order, {}, [&](uint32_t i) {
    return std::pair(pieces[i].bounds.min[axis], -pieces[i].volume);
  });
  std::vector<uint32_t> solids;
  for (const uint32_t own : order) {
    Piece& piece = pieces[own];
    if (piece.volume > 0) {
      solids.push_back(own);
      continue;
    }
    std::erase_if(solids,
                  [&](uint32_t i) { return pieces[i].bounds.max[axis] < piece.bounds.min[axis]; });
    for (const uint32_t i : solids) {
      Box both = pieces[i].bounds;
      both.include(piece.bounds);
      const bool holds = both == pieces[i].bounds && pieces[i].volume > -piece.volume;
      if (holds && (piece.solid == own || pieces[i].volume < pieces[piece.solid].volume))
        piece.solid = i;
    }
  }
}

size_t Surface::primitive_of(uint32_t triangle) const {
  return std::ranges::upper_bound(first_triangles, triangle) - first_triangles.begin() - 1;
}

glm::dvec3 Surface::area_vector(uint32_t triangle) const {
  const glm::uvec3& corners = triangles[triangle];
  const glm::dvec3 first = points[corners.x];
  return glm::cross(glm::dvec3(points[corners.y]) - first, glm::dvec3(points[corners.z]) - first);
}

double Surface::volume_under(uint32_t triangle) const {
  const glm::dvec3 first = points[triangles[triangle].x];
  return glm::dot(first - pieces[piece_of[triangle]].bounds.center(), area_vector(triangle)) / 6;
}

}  // namespace diorama::inspect
