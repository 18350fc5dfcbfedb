#pragma once

#include "native/raster/bins.hpp"
#include "native/simd/rows.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// Snapped corners, with a triangle in each lane.
struct TriangleLanes {
  /// `corner_of(lane, i)` gives a row that begins with the bits of a `ScreenVertex`.
  template <class CornerOf>
  HWY_INLINE explicit TriangleLanes(const CornerOf& corner_of) {
    HWY_UNROLL(3) for (size_t i = 0; i < 3; ++i) {
      const Vec4 loaded =
          load_rows([&](size_t lane) __attribute__((always_inline)) { return corner_of(lane, i); });
      x[i] = Int(floatBitsToUint(loaded.x));
      y[i] = Int(floatBitsToUint(loaded.y));
      depth[i] = loaded.z;
    }
  }

  std::array<Int, 3> x;
  std::array<Int, 3> y;
  std::array<Float, 3> depth;
};

/// What triangles span along one axis of the picture.
struct Span {
  HWY_INLINE Span(const std::array<Int, 3>& corners, int32_t pixels, int samples)
      : least(min(corners[0], min(corners[1], corners[2]))),
        most(max(corners[0], max(corners[1], corners[2]))) {
    const int sample_shift = samples == 1 ? 0 : 2;
    const int shift = subpixel_bits - sample_shift;
    const int32_t half = 1 << (shift - 1);
    const Int first_line = max((least + (half - 1)) >> shift, 0);
    const Int last_line = min((most - half) >> shift, (pixels << sample_shift) - 1);
    first = first_line >> sample_shift;
    last = last_line >> sample_shift;
    // A centre lies between two lines.
    is_empty = samples == samples_with_center ? first > last : first_line > last_line;
  }

  Int least;  ///< These two are in subpixels.
  Int most;
  Bool is_empty;  ///< It holds no line of the samples' lattice.
  Int first;      ///< The pixels of the lines that it holds.
  Int last;
};

/// Within this many subpixels each way, a triangle's edge functions are exact in floats.
inline constexpr int32_t longest_tiny_span = 2048;

/// Rasterises tiny triangles with one in each lane, and bins their specks. A triangle of a pixel or
/// two would spend nearly all its time in the set-up of `scan_triangle`. The fill rule is the same.
template <int Samples>
class TinyRasterizer {
 public:
  HWY_INLINE explicit TinyRasterizer(Bins& bins) : bins_(bins) {}

  HWY_INLINE void add(const TriangleLanes& corners, Uint ids, Bool is_there) {
    const Span across(corners.x, bins_.size().x, Samples);
    const Span down(corners.y, bins_.size().y, Samples);
    std::array<Vec2, 3> points;
    HWY_UNROLL(3) for (size_t i = 0; i < 3; ++i) {
      points[i] = {Float(corners.x[i] - (across.first << subpixel_bits)),
                   Float(corners.y[i] - (down.first << subpixel_bits))};
    }
    const Vec2 to_second = points[1] - points[0];
    const Vec2 to_third = points[2] - points[0];
    const Float area = to_second.x * to_third.y - to_third.x * to_second.y;
    const Vec2 rise =
        Vec2(corners.depth[1] - corners.depth[0], corners.depth[2] - corners.depth[0]) * (1 / area);
    const Vec2 slope(rise.x * to_third.y - rise.y * to_second.y,
                     rise.y * to_second.x - rise.x * to_third.x);

    std::vector<TinyTriangle>& triangles = bins_.tiny_triangles;
    const Uint indices(lane_numbers() + static_cast<int32_t>(triangles.size()));
    triangles.resize(triangles.size() + lane_count);
    const SpilledRows rows({corners.depth[0] - dot(slope, points[0]), slope.x * subpixels,
                            slope.y * subpixels, uintBitsToFloat(ids)});
    HWY_UNROLL(16)
    for (size_t lane = 0; lane < lane_count; ++lane)
      store_row(rows[lane], &triangles.back() + 1 - lane_count + lane);

    const Float turn = select(area < 0, -1.0F, 1.0F);
    scan({Edge(points[1], points[2], turn), Edge(points[2], points[0], turn),
          Edge(points[0], points[1], turn)},
         across, down, indices << Speck::triangle_shift, is_there);
    if (count_ > most_waiting) flush();
  }

  /// Call it after the last `add`.
  HWY_INLINE void flush() {
    const auto columns = static_cast<uint32_t>(bins_.columns());
    for (size_t first = 0; first < count_; first += lane_count) {
      const Uint pixels = Uint::load(&pixels_[first]);
      const Uint x = pixels & 0xFFFFU;
      const Uint y = pixels >> 16;
      constexpr int tile_shift = std::countr_zero(unsigned{tile_side});
      constexpr uint32_t squares = tile_side - 4;
      ((y >> tile_shift) * columns + (x >> tile_shift)).store(&tiles_[first]);
      ((y & squares) << tile_shift | (x & squares) << 2 | (y & 3U) << 2 | (x & 3U))
          .store(&pixels_[first]);
    }
    for (size_t i = 0; i < count_; ++i) bins_.add(tiles_[i], {words_[i], pixels_[i]});
    count_ = 0;
  }

 private:
  /// An edge function, which is negative outside.
  struct Edge {
    /// `turn` is -1 for a triangle that runs anticlockwise.
    HWY_INLINE Edge(const Vec2& from, const Vec2& to, Float turn) {
      const Vec2 normal = Vec2(from.y - to.y, to.x - from.x) * turn;
      const Bool is_owned = 2 * normal.x + select(normal.y > 0, 1.0F, 0.0F) > 0;
      const Float at_corner = select(is_owned, 0.0F, -1.0F) - dot(normal, from);
      HWY_UNROLL(5) for (int i = 0; i < Samples; ++i) {
        const glm::vec2 sixteenths =
            Samples == 1 ? glm::vec2(8) : glm::vec2(sample_places[i][0], sample_places[i][1]);
        at_samples[i] = Int(at_corner + dot(normal, sixteenths * (subpixels / 16.0F)));
      }
      by_x = rounded(normal.x) << subpixel_bits;
      by_y = rounded(normal.y) << subpixel_bits;
    }

    std::array<Int, Samples> at_samples;  // Of the first pixel.
    Int by_x;
    Int by_y;
  };

  HWY_INLINE void scan(const std::array<Edge, 3>& edges, const Span& across, const Span& down,
                       Uint words, Bool is_there) {
    const Int widths = across.last - across.first + 1;
    const Int heights = select(is_there, down.last - down.first + 1, 0);
    const int width = max_of_lanes(widths);
    const int height = max_of_lanes(heights);
    const Uint first_pixels(across.first | down.first << 16);
    size_t count = count_;
    std::array<Int, 3> row{0, 0, 0};
    for (int y = 0; y < height; ++y) {
      std::array<Int, 3> here = row;
      for (int x = 0; x < width; ++x) {
        Uint outside = 0U;
        HWY_UNROLL(5) for (int i = 0; i < Samples; ++i) {
          const auto value = [&](size_t edge) __attribute__((always_inline)) {
            return here[edge] + edges[edge].at_samples[i];
          };
          outside |= Uint(value(0) | value(1) | value(2)) >> 31 << i;
        }
        const Uint coverage = outside ^ ((1U << Samples) - 1);
        const Bool counts = !(coverage == 0U) && widths > x && heights > y;
        store_packed(first_pixels + static_cast<uint32_t>(x | y << 16), counts, &pixels_[count]);
        count += store_packed(
            words | coverage |
                static_cast<uint32_t>(x << Speck::column_shift | y << Speck::row_shift),
            counts, &words_[count]);
        HWY_UNROLL(3) for (size_t i = 0; i < 3; ++i) here[i] += edges[i].by_x;
      }
      HWY_UNROLL(3) for (size_t i = 0; i < 3; ++i) row[i] += edges[i].by_y;
    }
    count_ = count;
  }

  static constexpr size_t most_waiting = 256;
  static constexpr size_t room =
      most_waiting + size_t{TinyTriangle::most_pixels * TinyTriangle::most_pixels + 1} * lane_count;

  Bins& bins_;
  size_t count_ = 0;
  std::array<uint32_t, room> words_;
  std::array<uint32_t, room> pixels_;
  std::array<uint32_t, room> tiles_;
};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
