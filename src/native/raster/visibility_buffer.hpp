#pragma once

#include <array>
#include <vector>

#include "native/scene/buffer.hpp"

namespace diorama::render::native {

inline constexpr int tile_side = 64;
inline constexpr int tile_pixels = tile_side * tile_side;

/// Within a tile, pixels lie in squares of 4×4, so that any number of lanes covers a rectangle.
constexpr int place_in_tile(int x, int y) {
  return (y & ~3) * tile_side + (x & ~3) * 4 + (y & 3) * 4 + (x & 3);
}

/// The reverse.
inline glm::ivec2 pixel_at_place(uint32_t place) {
  return {place / 16 % (tile_side / 4) * 4 + place % 4,
          place / (4 * tile_side) * 4 + place / 4 % 4};
}

/// A picture with MSAA and data sets triangles up for a fifth sample, at each pixel's centre.
inline constexpr int samples_with_center = 5;

/// Vulkan's standard pattern and then the centre, in sixteenths of a pixel from its corner.
inline constexpr std::array<std::array<int, 2>, samples_with_center> sample_places{
    {{6, 2}, {14, 6}, {2, 10}, {10, 14}, {8, 8}}};

/// The first and the last pixels of a rectangle.
struct PixelRect {
  glm::ivec2 low{0};
  glm::ivec2 high{0};

  bool empty() const { return low.x > high.x || low.y > high.y; }
};

/// A picture's division into tiles.
struct TileGrid {
  glm::ivec2 size{0};  ///< In pixels.

  int columns() const { return (size.x + tile_side - 1) / tile_side; }
  int rows() const { return (size.y + tile_side - 1) / tile_side; }
  size_t count() const { return static_cast<size_t>(columns()) * rows(); }
  glm::ivec2 corner(size_t tile) const {
    return glm::ivec2(tile % columns(), tile / columns()) * tile_side;
  }
  /// Of the part of a tile that lies in the picture.
  glm::ivec2 extent(size_t tile) const { return glm::min(size - corner(tile), tile_side); }
};

/// A depth pyramid, or Hi-Z buffer: the farthest depth in squares from 4 pixels wide to a tile.
class DepthPyramid {
 public:
  static constexpr int finest_shift = 2;
  static constexpr int level_count = 5;

  /// Nothing is hidden then.
  void clear(const TileGrid& grid);

  float* row(int level, int y) { return levels_.at(level).row(y); }
  const float* row(int level, int y) const { return levels_.at(level).row(y); }

  /// Brings the coarser levels up to date with the finest, over pixels of one tile.
  void reduce(const PixelRect& pixels);

  /// Whether all of `pixels` hold something nearer than `depth`.
  bool hides(const PixelRect& pixels, float depth) const;

 private:
  std::array<Plane<float>, level_count> levels_;
};

/// The reversed depth of the nearest surface at each sample, and that triangle's id, or 0.
class VisibilityBuffer {
 public:
  /// Empties it, in time that does not depend on its samples.
  void clear(glm::uvec2 size, int samples, bool has_ids);

  const TileGrid& grid() const { return grid_; }
  int samples() const { return samples_; }
  bool has_ids() const { return has_ids_; }

  /// A tile's samples mean something only once it has been touched.
  bool is_touched(size_t tile) const { return is_touched_[tile] != 0; }
  /// Whether it or one of its eight neighbours is.
  bool is_touched_near(size_t tile) const;
  void touch(size_t tile);

  /// The samples of a pixel follow one another, from `samples() * place_in_tile(x, y)` on.
  float* depths(size_t tile) { return &depths_[tile * tile_pixels * samples_]; }
  const float* depths(size_t tile) const { return &depths_[tile * tile_pixels * samples_]; }
  uint32_t* ids(size_t tile) { return &ids_[tile * tile_pixels * samples_]; }
  const uint32_t* ids(size_t tile) const { return &ids_[tile * tile_pixels * samples_]; }

  /// As `DepthPyramid::hides`, but a few pixels are also tested sample by sample.
  bool hides(const PixelRect& pixels, float depth) const;

  /// Copies the depth of each pixel's first sample, on all cores.
  void copy_depths(Plane<float>& depths) const;

  DepthPyramid pyramid;

 private:
  TileGrid grid_;
  int samples_ = 1;
  bool has_ids_ = false;
  Buffer<float> depths_;
  Buffer<uint32_t> ids_;
  std::vector<uint8_t> is_touched_;
};

}  // namespace diorama::render::native
