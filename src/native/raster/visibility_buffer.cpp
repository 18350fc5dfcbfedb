#include "native/raster/visibility_buffer.hpp"

#include <bit>
#include <limits>
#include <utility>

#include "base/parallel.hpp"

namespace diorama::render::native {

void DepthPyramid::clear(const TileGrid& grid) {
  for (int level = 0; level < level_count; ++level) {
    const int shift = finest_shift + level;
    const glm::ivec2 size = (glm::ivec2(grid.columns(), grid.rows()) * tile_side) >> shift;
    const glm::ivec2 inside = ((grid.size - 1) >> shift) + 1;
    levels_.at(level).resize(size);
    for (int y = 0; y < size.y; ++y) {
      // What lies beyond the picture must not keep its edge from counting as hidden.
      float* const outside = std::fill_n(row(level, y), y < inside.y ? inside.x : 0, 0.0F);
      std::fill(outside, row(level, y) + size.x, std::numeric_limits<float>::max());
    }
  }
}

void DepthPyramid::reduce(const PixelRect& pixels) {
  for (int level = 1; level < level_count; ++level) {
    const int shift = finest_shift + level;
    for (int y = pixels.low.y >> shift; y <= pixels.high.y >> shift; ++y) {
      const float* above = row(level - 1, 2 * y);
      const float* below = row(level - 1, 2 * y + 1);
      float* out = row(level, y);
      for (ptrdiff_t x = pixels.low.x >> shift; x <= pixels.high.x >> shift; ++x) {
        out[x] = std::min({above[2 * x], above[2 * x + 1], below[2 * x], below[2 * x + 1]});
      }
    }
  }
}

bool DepthPyramid::hides(const PixelRect& pixels, float depth) const {
  // This level has the rectangle within about five squares each way.
  const glm::uvec2 span(pixels.high - pixels.low);
  const int level = std::min<int>(std::bit_width((span.x | span.y) >> 4), level_count - 1);
  const int shift = finest_shift + level;
  for (int y = pixels.low.y >> shift; y <= pixels.high.y >> shift; ++y) {
    const float* depths = row(level, y);
    for (int x = pixels.low.x >> shift; x <= pixels.high.x >> shift; ++x) {
      if (!(depths[x] > depth)) return false;
    }
  }
  return true;
}

void VisibilityBuffer::clear(glm::uvec2 size, int samples, bool has_ids) {
  grid_ = {size};
  samples_ = samples;
  has_ids_ = has_ids;
  depths_.fit(grid_.count() * tile_pixels * samples);
  ids_.fit(has_ids ? depths_.size() : 0);
  is_touched_.assign(grid_.count(), 0);
  pyramid.clear(grid_);
}

bool VisibilityBuffer::is_touched_near(size_t tile) const {
  const glm::ivec2 middle = grid_.corner(tile) / tile_side;
  for (int y = std::max(middle.y - 1, 0); y <= std::min(middle.y + 1, grid_.rows() - 1); ++y) {
    for (int x = std::max(middle.x - 1, 0); x <= std::min(middle.x + 1, grid_.columns() - 1); ++x) {
      if (is_touched(y * grid_.columns() + x)) return true;
    }
  }
  return false;
}

void VisibilityBuffer::touch(size_t tile) {
  if (std::exchange(is_touched_[tile], 1) != 0) return;
  std::fill_n(depths(tile), tile_pixels * samples_, 0.0F);
  if (has_ids_) std::fill_n(ids(tile), tile_pixels * samples_, 0);
}

bool VisibilityBuffer::hides(const PixelRect& pixels, float depth) const {
  constexpr int most_pixels = 48;
  if (pyramid.hides(pixels, depth)) return true;
  const glm::ivec2 size = pixels.high - pixels.low + 1;
  if (size.x * size.y > most_pixels) return false;
  const uint32_t columns = grid_.columns();
  for (uint32_t y = pixels.low.y; y <= static_cast<uint32_t>(pixels.high.y); ++y) {
    for (uint32_t x = pixels.low.x; x <= static_cast<uint32_t>(pixels.high.x); ++x) {
      const size_t tile = y / tile_side * columns + x / tile_side;
      if (!is_touched(tile)) return false;
      const float* own = depths(tile) + samples_ * place_in_tile(x % tile_side, y % tile_side);
      for (int sample = 0; sample < samples_; ++sample) {
        if (!(own[sample] > depth)) return false;
      }
    }
  }
  return true;
}

void VisibilityBuffer::copy_depths(Plane<float>& depths) const {
  depths.resize(grid_.size);
  parallel_for(grid_.count(), [&](size_t tile) {
    const glm::ivec2 corner = grid_.corner(tile);
    const glm::ivec2 extent = grid_.extent(tile);
    const float* from = this->depths(tile);
    for (int y = 0; y < extent.y; ++y) {
      float* out = depths.row(corner.y + y) + corner.x;
      int x = 0;
      if (!is_touched(tile)) {
        std::fill_n(out, extent.x, 0.0F);
        continue;
      }
      for (; samples_ == 1 && x + 4 <= extent.x; x += 4)
        std::copy_n(from + place_in_tile(x, y), 4, out + x);
      for (; x < extent.x; ++x) out[x] = from[ptrdiff_t{samples_} * place_in_tile(x, y)];
    }
  });
}

}  // namespace diorama::render::native
