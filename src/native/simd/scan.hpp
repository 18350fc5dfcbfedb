#pragma once

#include "native/raster/bins.hpp"
#include "native/simd/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// A stamp is the rectangle of pixels whose samples fill the lanes.
template <int Samples>
struct Stamp {
  static constexpr int width = Samples == 1 ? 4 : lane_count / 4;
  static constexpr int height = lane_count / Samples / width;

  /// From the stamp's corner to each lane's sample, in sixteenths of a pixel.
  static constexpr std::array<int32_t, lane_count> offsets(int axis) {
    std::array<int32_t, lane_count> result{};
    for (int lane = 0; lane < lane_count; ++lane) {
      const int pixel = lane / Samples;
      result[lane] = 16 * (axis == 0 ? pixel % width : pixel / width) +
                     (Samples == 1 ? 8 : sample_places[lane % 4][axis]);
    }
    return result;
  }
  static constexpr std::array<int32_t, lane_count> x_offsets = offsets(0);
  static constexpr std::array<int32_t, lane_count> y_offsets = offsets(1);
};

/// A triangle's edge functions and its depth, from some pixel's corner. An edge function counts in
/// steps of a sixteenth of a pixel, on which all samples lie, and is negative outside.
struct TrianglePlanes {
  std::array<int32_t, 3> by_x;
  std::array<int32_t, 3> by_y;
  std::array<int64_t, 3> at_corner;
  glm::dvec2 depth_slope;  ///< For each pixel.
  double depth = 0.0;

  HWY_INLINE TrianglePlanes(const ScreenTriangle& triangle, glm::ivec2 pixel) {
    const glm::ivec2 origin = pixel * subpixels;
    std::array<int64_t, 3> weights{};
    HWY_UNROLL(3) for (size_t edge = 0; edge < 3; ++edge) {
      const ScreenVertex& from = triangle.corners[(edge + 1) % 3];
      const ScreenVertex& to = triangle.corners[(edge + 2) % 3];
      by_x[edge] = from.y - to.y;
      by_y[edge] = to.x - from.x;
      weights[edge] =
          int64_t{by_x[edge]} * (origin.x - from.x) + int64_t{by_y[edge]} * (origin.y - from.y);
      // The top-left rule: a sample on an edge belongs to the triangle below it or to its right.
      const bool owns_edge = 2 * by_x[edge] + (by_y[edge] > 0 ? 1 : 0) > 0;
      at_corner[edge] = (weights[edge] - (owns_edge ? 0 : 1)) >> (subpixel_bits - 4);
    }
    const auto& [a, b, c] = triangle.corners;
    const glm::dvec2 rise = (glm::dvec2(b.depth, c.depth) - double{a.depth}) /
                            static_cast<double>(weights[0] + weights[1] + weights[2]);
    depth_slope =
        glm::dvec2(rise.x * by_x[1] + rise.y * by_x[2], rise.x * by_y[1] + rise.y * by_y[2]) *
        double{subpixels};
    depth = a.depth + rise.x * static_cast<double>(weights[1]) +
            rise.y * static_cast<double>(weights[2]);
  }
};

/// What `scan_triangle` finds in one stamp.
struct Covered {
  int x = 0;  ///< Of its first pixel, in the tile.
  int y = 0;
  Bool is_inside;
  Float depth;
  glm::vec2 depth_slope{0.0F};
};

/// Visits the stamps from `low` to `high`. `edges` and `depth` hold at the corner of `low`.
template <int Samples, class Visit>
HWY_INLINE void scan_stamps(const TrianglePlanes& planes, const std::array<int32_t, 3>& edges,
                            float depth, glm::ivec2 low, glm::ivec2 high, const Visit& visit) {
  using S = Stamp<Samples>;
  const Int x_offsets = Int::load(S::x_offsets.data());
  const Int y_offsets = Int::load(S::y_offsets.data());
  const glm::vec2 slope = planes.depth_slope;
  const Float first_depth =
      depth + Float(x_offsets) * (1.0F / 16) * slope.x + Float(y_offsets) * (1.0F / 16) * slope.y;
  std::array<Int, 3> row;
  HWY_UNROLL(3)
  for (size_t i = 0; i < 3; ++i)
    row[i] = x_offsets * planes.by_x[i] + y_offsets * planes.by_y[i] + edges[i];

  for (int y = low.y; y <= high.y; y += S::height) {
    std::array<Int, 3> here = row;
    Float here_depth = first_depth + slope.y * static_cast<float>(y - low.y);
    for (int x = low.x; x <= high.x; x += S::width) {
      visit(Covered{x, y, (here[0] | here[1] | here[2]) > -1, here_depth, slope});
      HWY_UNROLL(3)
      for (size_t i = 0; i < 3; ++i)
        here[i] += Int(planes.by_x[i]) << std::countr_zero(16U * S::width);
      here_depth += slope.x * S::width;
    }
    HWY_UNROLL(3)
    for (size_t i = 0; i < 3; ++i)
      row[i] += Int(planes.by_y[i]) << std::countr_zero(16U * S::height);
  }
}

/// For a large triangle: tests squares of 8×8 pixels first, in 64 bits. Within one, 32 suffice.
template <int Samples, class Visit>
HWY_NOINLINE HWY_FLATTEN void scan_squares(const ScreenTriangle& triangle, glm::ivec2 corner,
                                           glm::ivec2 low, glm::ivec2 high, const Visit& visit) {
  constexpr int side = 8;
  constexpr int64_t far_inside = 1 << 30;
  const TrianglePlanes planes(triangle, corner);
  std::array<int64_t, 3> gain{};  // To the square's innermost corner.
  for (size_t i = 0; i < 3; ++i)
    gain[i] = int64_t{16} * side * (std::max(planes.by_x[i], 0) + std::max(planes.by_y[i], 0));

  for (int y = low.y; y <= high.y; y += side) {
    for (int x = low.x; x <= high.x; x += side) {
      std::array<int32_t, 3> edges{};
      int64_t innermost = 0;
      HWY_UNROLL(3) for (size_t i = 0; i < 3; ++i) {
        const int64_t edge =
            planes.at_corner[i] + 16 * (int64_t{planes.by_x[i]} * x + int64_t{planes.by_y[i]} * y);
        innermost |= edge + gain[i];
        edges[i] = static_cast<int32_t>(std::min(edge, far_inside));
      }
      if (innermost < 0) continue;
      const double depth = planes.depth + planes.depth_slope.x * x + planes.depth_slope.y * y;
      scan_stamps<Samples>(planes, edges, static_cast<float>(depth), {x, y},
                           glm::min(glm::ivec2(x, y) + (side - 1), high), visit);
    }
  }
}

/// Calls `visit` with the stamps that a triangle may cover in the tile at `corner`, and returns
/// their bounds in it.
template <int Samples, class Visit>
HWY_INLINE PixelRect scan_triangle(const ScreenTriangle& triangle, glm::ivec2 corner,
                                   const Visit& visit) {
  constexpr int small_side = 12;
  const glm::ivec2 stamp(Stamp<Samples>::width, Stamp<Samples>::height);
  const glm::ivec2 low = glm::max(glm::ivec2(triangle.low) - corner, 0) & -stamp;
  const glm::ivec2 high = glm::min(glm::ivec2(triangle.high) - corner, tile_side - 1);
  const TrianglePlanes planes(triangle, corner + low);
  int32_t sizes = 0;
  for (size_t i = 0; i < 3; ++i) sizes |= std::abs(planes.by_x[i]) | std::abs(planes.by_y[i]);
  if (sizes < tile_side * subpixels &&
      (high.x - low.x + 1) * (high.y - low.y + 1) <= small_side * small_side) {
    const auto narrow = [&](size_t i) { return static_cast<int32_t>(planes.at_corner[i]); };
    scan_stamps<Samples>(planes, {narrow(0), narrow(1), narrow(2)},
                         static_cast<float>(planes.depth), low, high, visit);
  } else {
    scan_squares<Samples>(triangle, corner, low, high, visit);
  }
  return {low, high};
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
