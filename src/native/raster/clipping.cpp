#include "native/raster/clipping.hpp"

#include <cmath>

#include <absl/container/inlined_vector.h>

namespace diorama::render::native {
namespace {

/// A point is inside where its dot product with each is not negative.
std::array<glm::dvec4, 5> clip_planes(glm::dvec2 reach) {
  return {{{0, 0, -1, 1},
           {1, 0, 0, reach.x},
           {-1, 0, 0, reach.x},
           {0, 1, 0, reach.y},
           {0, -1, 0, reach.y}}};
}

/// In pixels, with depth.
glm::dvec3 project(const glm::dvec4& clip, glm::ivec2 size) {
  const glm::dvec2 reach = guard_band(size);
  const glm::dvec2 place = glm::clamp(glm::dvec2(clip) / clip.w, -reach, reach);
  return {(place * 0.5 + 0.5) * glm::dvec2(size), clip.z / clip.w};
}

ScreenVertex snap(const glm::dvec3& place) {
  return {static_cast<int32_t>(std::lrint(place.x * subpixels)),
          static_cast<int32_t>(std::lrint(place.y * subpixels)), static_cast<float>(place.z)};
}

bool is_finite(const glm::dvec4& clip) { return std::isfinite(clip.x + clip.y + clip.z + clip.w); }

struct PolygonCorner {
  glm::dvec4 clip{0.0};
  ScreenVertex snapped{needs_clipping};
};

/// Each plane adds at most one corner to a convex polygon; rounding may make it add more.
using Polygon = absl::InlinedVector<PolygonCorner, 8>;

/// Sutherland and Hodgman's algorithm. A cut is always found from the inner end, so that the two
/// triangles on an edge get the same one.
Polygon clip_polygon(const Polygon& polygon, const glm::dvec4& plane) {
  const auto inside = [&](const PolygonCorner& corner) {
    const double distance = glm::dot(plane, corner.clip);
    return corner.snapped.x == needs_clipping ? distance : std::max(distance, 0.0);
  };
  Polygon clipped;
  for (size_t i = 0; i < polygon.size(); ++i) {
    const PolygonCorner* inner = &polygon[i];
    const PolygonCorner* outer = &polygon[(i + 1) % polygon.size()];
    if (inside(*inner) >= 0) clipped.push_back(*inner);
    if ((inside(*inner) >= 0) == (inside(*outer) >= 0)) continue;
    if (inside(*inner) < 0) std::swap(inner, outer);
    const double share = inside(*inner) / (inside(*inner) - inside(*outer));
    clipped.push_back({inner->clip + (outer->clip - inner->clip) * share});
  }
  return clipped;
}

void add_quad(const glm::dvec3& from, const glm::dvec3& to, glm::dvec2 aside, uint32_t id,
              Bins& bins) {
  const glm::dvec3 offset(aside, 0);
  const std::array corners{snap(from - offset), snap(from + offset), snap(to + offset),
                           snap(to - offset)};
  bins.add(corners[0], corners[1], corners[2], id, Winding::either);
  bins.add(corners[0], corners[2], corners[3], id, Winding::either);
}

}  // namespace

void add_clipped_triangle(const std::array<ClipVertex, 3>& corners, uint32_t id, Winding winding,
                          Bins& bins) {
  Polygon polygon;
  for (const ClipVertex& corner : corners) {
    if (!is_finite(corner.clip)) return;
    polygon.push_back({corner.clip, corner.snapped});
  }
  for (const glm::dvec4& plane : clip_planes(glm::dvec2(1))) {
    const auto is_outside = [&](const PolygonCorner& one) { return glm::dot(plane, one.clip) < 0; };
    if (std::ranges::all_of(polygon, is_outside)) return;
  }
  for (const glm::dvec4& plane : clip_planes(guard_band(bins.size())))
    polygon = clip_polygon(polygon, plane);
  for (PolygonCorner& corner : polygon) {
    if (!(corner.clip.w > 0)) return;
    if (corner.snapped.x == needs_clipping)
      corner.snapped = snap(project(corner.clip, bins.size()));
  }
  bool is_drawn = false;
  for (size_t i = 2; i < polygon.size(); ++i)
    is_drawn |=
        bins.add(polygon[0].snapped, polygon[i - 1].snapped, polygon[i].snapped, id, winding);
  bins.element_count += is_drawn ? 1 : 0;
}

void add_line(const glm::vec4& from, const glm::vec4& to, uint32_t id, Bins& bins) {
  glm::dvec4 start = from;
  glm::dvec4 end = to;
  if (!is_finite(start + end)) return;
  for (const glm::dvec4& plane : clip_planes(guard_band(bins.size()))) {
    const double a = glm::dot(plane, start);
    const double b = glm::dot(plane, end);
    if (a < 0 && b < 0) return;
    if (a < 0) start = glm::mix(start, end, a / (a - b));
    if (b < 0) end = glm::mix(end, start, b / (b - a));
  }
  if (!(start.w > 0 && end.w > 0)) return;
  const glm::dvec3 first = project(start, bins.size());
  const glm::dvec3 last = project(end, bins.size());
  const glm::dvec2 way = last - first;
  if (!(glm::length(way) > 0)) return;
  // With one sample, a line takes one pixel in each column or row along it.
  glm::dvec2 aside = std::abs(way.x) >= std::abs(way.y) ? glm::dvec2(0, 1) : glm::dvec2(1, 0);
  if (bins.sample_shift() > 0) aside = glm::normalize(glm::dvec2(-way.y, way.x));
  add_quad(first, last, 0.5 * aside, id, bins);
}

void add_edges(const std::array<ClipVertex, 3>& corners, uint32_t id, Winding winding, Bins& bins) {
  const auto without_depth = [&](size_t i) {
    return glm::dvec3(corners.at(i).clip.x, corners.at(i).clip.y, corners.at(i).clip.w);
  };
  const double area =
      glm::determinant(glm::dmat3(without_depth(0), without_depth(1), without_depth(2)));
  if (winding == (area > 0 ? Winding::anticlockwise : Winding::clockwise)) return;
  const glm::vec4 nearer(1, 1, 1.002F, 1);
  for (size_t i = 0; i < 3; ++i)
    add_line(corners.at(i).clip * nearer, corners.at((i + 1) % 3).clip * nearer, id, bins);
}

void add_point(const glm::vec4& clip, float size, uint32_t id, Bins& bins) {
  const auto is_inside = [&](const glm::dvec4& plane) {
    return glm::dot(plane, glm::dvec4(clip)) >= 0;
  };
  if (!is_finite(clip) || !(clip.w > 0) ||
      !std::ranges::all_of(clip_planes(guard_band(bins.size())), is_inside)) {
    return;
  }
  const glm::dvec3 middle = project(clip, bins.size());
  const glm::dvec3 half(size / 2, 0, 0);
  add_quad(middle - half, middle + half, {0, size / 2}, id, bins);
}

}  // namespace diorama::render::native
