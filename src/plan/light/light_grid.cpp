#include "plan/light/light_grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include <glm/gtc/matrix_access.hpp>

namespace diorama::render {
namespace {

struct LitSphere {
  glm::dvec3 center;
  double radius;
};

/// Encloses all that a light with a range reaches, with a margin for rounding.
LitSphere sphere_of(const LightData& light) {
  const glm::dvec3 position(light.position);
  const double range = 1.001 / std::sqrt(light.inverse_range_squared);
  const double scale = glm::length(light.axis);
  const double cosine = scale > 0 ? -light.cone_offset / scale : -1;
  if (cosine < 0.5) return {position, range};
  // A narrow cone fits the sphere through its tip and its rim.
  const double radius = range / (2 * cosine);
  return {position + glm::dvec3(light.axis) * (radius / scale), radius};
}

class CellFinder {
 public:
  CellFinder(const PlacedView& view, std::span<const LitSphere> spheres)
      : view_(view.data),
        forward_(view.forward()),
        tile_size_(std::max(16U, std::bit_ceil(std::max(view.size().x, view.size().y)) / 64)),
        tiles_((view.size() + tile_size_ - 1U) / tile_size_) {
    double far = -HUGE_VAL;
    for (const LitSphere& sphere : spheres) {
      near_ = std::min(near_, glm::dot(sphere.center, forward_) - sphere.radius);
      far = std::max(far, glm::dot(sphere.center, forward_) + sphere.radius);
    }
    if (is_perspective()) near_ = std::max(near_, 0.0);
    const double span = std::max(far - near_, 1e-20);
    unit_ = is_perspective() ? std::clamp(near_, span / 100, span) : span;
    slice_scale_ = light_slice_count / std::log2(1 + span / unit_);
  }

  LightGridShape shape() const {
    return {glm::dvec4(forward_, unit_ - near_) / unit_, static_cast<float>(slice_scale_),
            1.0F / static_cast<float>(tile_size_), tiles_.x};
  }
  size_t cell_count() const { return size_t{tiles_.x} * tiles_.y * light_slice_count; }

  void find_cells(const LitSphere& sphere, std::vector<uint32_t>& cells) const {
    constexpr double overlap = 0.01;  // Of slices, for the shaders' rounding.
    const double depth = glm::dot(sphere.center, forward_);
    const uint32_t last = clamped(slice_at(depth + sphere.radius) + overlap);
    for (uint32_t slice = clamped(slice_at(depth - sphere.radius) - overlap); slice <= last;
         ++slice) {
      const double from = std::max(depth_at(slice - overlap), depth - sphere.radius);
      const double to = std::min(depth_at(slice + 1 + overlap), depth + sphere.radius);
      if (from > to || (is_perspective() && to <= 0)) continue;
      const double gap = depth - std::clamp(depth, from, to);
      const LitSphere section{sphere.center,
                              std::sqrt(std::max(sphere.radius * sphere.radius - gap * gap, 0.0))};
      const auto [left, right] = tiles_along(0, section, from, to);
      const auto [top, bottom] = tiles_along(1, section, from, to);
      for (uint32_t y = top; y < bottom; ++y) {
        for (uint32_t x = left; x < right; ++x)
          cells.push_back((y * tiles_.x + x) * light_slice_count + slice);
      }
    }
  }

 private:
  bool is_perspective() const { return view_.eye.w != 0; }
  double slice_at(double depth) const {
    return slice_scale_ * std::log2(1 + std::max(depth - near_, 0.0) / unit_);
  }
  double depth_at(double slice) const {
    return near_ + unit_ * (std::exp2(slice / slice_scale_) - 1);
  }
  static uint32_t clamped(double slice) {
    return static_cast<uint32_t>(std::clamp(slice, 0.0, light_slice_count - 1.0));
  }

  /// The first tile and the one after the last that a disc covers at any depth in a range.
  std::pair<uint32_t, uint32_t> tiles_along(int axis, const LitSphere& disc, double from,
                                            double to) const {
    const glm::dvec3 row(glm::row(view_.clip_from_world, axis));
    const glm::dvec2 clip =
        glm::dot(row, disc.center) + glm::dvec2(-1, 1) * (disc.radius * glm::length(row));
    const glm::dvec2 near = is_perspective() ? clip / std::max(from, 1e-30) : clip;
    const glm::dvec2 far = is_perspective() ? clip / to : clip;
    const auto tile = [&](double ndc, double beyond) {
      const double pixel = (ndc * 0.5 + 0.5) * view_.resolution[axis];
      return static_cast<uint32_t>(
          std::clamp<double>(pixel / tile_size_ + beyond, 0, tiles_[axis]));
    };
    return {tile(std::min(near.x, far.x), 0), tile(std::max(near.y, far.y), 1)};
  }

  const ViewData& view_;
  glm::dvec3 forward_;
  uint32_t tile_size_;
  glm::uvec2 tiles_;
  double near_ = HUGE_VAL;
  double unit_ = 1;
  double slice_scale_ = 1;
};

bool is_bounded(const LightData& light) {
  return std::isnormal(light.inverse_range_squared) && std::isfinite(glm::length(light.position));
}

}  // namespace

LightGrid make_light_grid(std::span<const LightData> lights, const PlacedView& view) {
  LightGrid grid;
  std::vector<LightData> bounded;
  std::ranges::partition_copy(lights, std::back_inserter(bounded), std::back_inserter(grid.lights),
                              is_bounded);
  std::vector<LitSphere> spheres(bounded.size());
  std::ranges::transform(bounded, spheres.begin(), sphere_of);
  const CellFinder finder(view, spheres);

  std::vector<LightData> listed;
  std::vector<uint32_t> reached;  // The cells of each listed light in turn.
  std::vector<size_t> ends{0};
  for (size_t i = 0; i < bounded.size(); ++i) {
    finder.find_cells(spheres[i], reached);
    if (reached.size() - ends.back() > finder.cell_count() / 2) {
      reached.resize(ends.back());
      grid.lights.push_back(bounded[i]);
    } else if (reached.size() > ends.back()) {
      listed.push_back(bounded[i]);
      ends.push_back(reached.size());
    }
  }
  grid.everywhere_count = static_cast<uint32_t>(grid.lights.size());
  if (listed.empty()) return grid;

  // Each cell's word first counts up to the end of its list, and then back down to its start.
  const size_t header = finder.cell_count() + 1;
  grid.shape = finder.shape();
  grid.cells.resize(header + reached.size());
  grid.cells[0] = static_cast<uint32_t>(header);
  for (const uint32_t cell : reached) ++grid.cells[cell];
  std::partial_sum(grid.cells.data(), grid.cells.data() + header, grid.cells.data());
  for (size_t light = 0; light < listed.size(); ++light) {
    for (size_t i = ends[light]; i < ends[light + 1]; ++i) {
      grid.cells[--grid.cells[reached[i]]] = static_cast<uint32_t>(grid.lights.size());
    }
    grid.lights.push_back(listed[light]);
  }
  return grid;
}

}  // namespace diorama::render
