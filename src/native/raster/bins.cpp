#include "native/raster/bins.hpp"

namespace diorama::render::native {

bool Bins::add(const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c, uint32_t id,
               Winding winding) {
  const int shift = subpixel_bits - sample_shift();
  const int half = 1 << (shift - 1);
  const glm::ivec2 low(std::min({a.x, b.x, c.x}), std::min({a.y, b.y, c.y}));
  const glm::ivec2 high(std::max({a.x, b.x, c.x}), std::max({a.y, b.y, c.y}));
  const PixelRect pixels{glm::max((low + half - 1) >> subpixel_bits, 0),
                         glm::min((high - half) >> subpixel_bits, size_ - 1)};
  return !pixels.empty() && add(a, b, c, id, winding, pixels);
}

void Bins::list_in_tiles(uint32_t index, glm::uvec2 first, glm::uvec2 last) {
  constexpr int32_t side = tile_side * subpixels;
  const std::array<ScreenVertex, 3>& corners = triangles_[index].corners;
  // A tile lies outside an edge if the corner that is farthest inside does.
  const auto misses = [&](glm::ivec2 tile, const ScreenVertex& from, const ScreenVertex& to) {
    const ScreenVertex innermost{(tile.x + (to.y < from.y ? 1 : 0)) * side,
                                 (tile.y + (to.x > from.x ? 1 : 0)) * side};
    return signed_area(from, to, innermost) < 0;
  };
  const bool is_wide = last.x > first.x && last.y > first.y;
  for (glm::uvec2 tile = first; tile.y <= last.y; ++tile.y) {
    for (tile.x = first.x; tile.x <= last.x; ++tile.x) {
      if (is_wide &&
          (misses(tile, corners[0], corners[1]) || misses(tile, corners[1], corners[2]) ||
           misses(tile, corners[2], corners[0]))) {
        continue;
      }
      lists_[tile.y * columns_ + tile.x].push_back(index);
    }
  }
}

}  // namespace diorama::render::native
