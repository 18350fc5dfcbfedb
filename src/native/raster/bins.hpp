#pragma once

#include <glm/gtc/type_precision.hpp>

#include "native/raster/visibility_buffer.hpp"

namespace diorama::render::native {

/// Vertices snap to 1/256 of a pixel, as on most GPUs, so that coverage is exact integer
/// arithmetic.
inline constexpr int subpixel_bits = 8;
inline constexpr int subpixels = 1 << subpixel_bits;

struct ScreenVertex {
  int32_t x = 0;  ///< In subpixels.
  int32_t y = 0;
  float depth = 0.0F;
};

/// It runs clockwise in the picture, and has an area.
struct ScreenTriangle {
  std::array<ScreenVertex, 3> corners;
  uint32_t id = 0;
  glm::u16vec2 low;  ///< Its first and last pixels.
  glm::u16vec2 high;
};

/// A triangle within a few pixels. Its coverage is found during set-up, for many at once.
struct TinyTriangle {
  static constexpr int most_pixels = 4;  ///< Each way.

  float depth;  ///< At the corner of its first pixel.
  glm::vec2 depth_slope;
  uint32_t id;
};

/// The samples that a tiny triangle covers in one pixel.
struct Speck {
  // From the lowest bits up, `word` has the samples, the pixel's column and row in the triangle,
  // and the triangle's index.
  static constexpr int column_shift = 5;
  static constexpr int row_shift = 7;
  static constexpr int triangle_shift = 9;

  uint32_t word;
  uint32_t place;  ///< In the tile.
};

/// Twice the area, which is positive for a triangle that runs clockwise in the picture.
inline int64_t signed_area(const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c) {
  return int64_t{b.x - a.x} * (c.y - a.y) - int64_t{c.x - a.x} * (b.y - a.y);
}

/// The sides of a face that are drawn, by the way in which they run in the picture.
enum class Winding : uint8_t { anticlockwise, clockwise, either };

/// The triangles that one task has set up, listed by the tiles that they may touch.
class alignas(64) Bins {
 public:
  /// Every list must have been forgotten. `samples` is 1, 4 or `samples_with_center`.
  void start(const TileGrid& grid, int samples) {
    size_ = grid.size;
    columns_ = grid.columns();
    samples_ = samples;
    lists_.resize(grid.count());
    specks_.resize(grid.count());
    triangles_.clear();
    tiny_triangles.clear();
    element_count = 0;
  }

  glm::ivec2 size() const { return size_; }

  /// Samples lie on a lattice that has 2 to this power of columns and rows in each pixel.
  int sample_shift() const { return samples_ == 1 ? 0 : 2; }
  int samples() const { return samples_; }

  /// Adds a triangle unless it runs the other way or has no area. `pixels` holds its samples.
  bool add(const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c, uint32_t id,
           Winding winding, const PixelRect& pixels) {
    const int64_t area = signed_area(a, b, c);
    if (area == 0 || winding == (area > 0 ? Winding::anticlockwise : Winding::clockwise))
      return false;
    const auto index = static_cast<uint32_t>(triangles_.size());
    triangles_.push_back({{a, area > 0 ? b : c, area > 0 ? c : b}, id, pixels.low, pixels.high});
    const glm::uvec2 first = glm::uvec2(pixels.low) / glm::uvec2(tile_side);
    const glm::uvec2 last = glm::uvec2(pixels.high) / glm::uvec2(tile_side);
    if (first == last) {
      lists_[first.y * columns_ + first.x].push_back(index);
    } else {
      list_in_tiles(index, first, last);
    }
    return true;
  }

  /// The same, and finds its pixels.
  bool add(const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c, uint32_t id,
           Winding winding);

  void add(size_t tile, const Speck& speck) { specks_[tile].push_back(speck); }

  size_t columns() const { return columns_; }
  bool has_any(size_t tile) const { return !lists_[tile].empty() || !specks_[tile].empty(); }

  std::span<const Speck> specks(size_t tile) const { return specks_[tile]; }
  std::span<const uint32_t> list(size_t tile) const { return lists_[tile]; }
  const ScreenTriangle& operator[](uint32_t index) const { return triangles_[index]; }
  void forget(size_t tile) {
    lists_[tile].clear();
    specks_[tile].clear();
  }

  std::vector<TinyTriangle> tiny_triangles;
  uint64_t element_count = 0;  ///< Of the triangles that got this far, before clipping.

 private:
  void list_in_tiles(uint32_t index, glm::uvec2 first, glm::uvec2 last);

  glm::ivec2 size_{0};
  size_t columns_ = 0;
  int samples_ = 1;
  std::vector<ScreenTriangle> triangles_;
  std::vector<std::vector<uint32_t>> lists_;
  std::vector<std::vector<Speck>> specks_;
};

}  // namespace diorama::render::native
