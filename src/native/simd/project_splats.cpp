#include "native/simd/entry_points.hpp"
#include "native/simd/formulas.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// Consecutive splats of a cloud, one in each lane.
struct SplatLanes {
  const CloudData& cloud;
  const Splats& splats;
  size_t first;
  size_t last;  ///< Lanes beyond it repeat it.

  HWY_INLINE Vec3 load(const SharedArray<glm::vec3>& array) const {
    const Vec4 pairs = load_rows([&](size_t lane) __attribute__((always_inline)) {
      const glm::vec3& vector = array[std::min(first + lane, last)];
      return load_pairs(&vector.x, &vector.y);
    });
    return {pairs.x, pairs.y, pairs.w};
  }

  HWY_INLINE Vec4 load(const SharedArray<glm::vec4>& array) const {
    return load_rows([&](size_t lane) __attribute__((always_inline)) {
      return load_row(&array[std::min(first + lane, last)]);
    });
  }

  HWY_NOINLINE Vec3 harmonic(uint32_t number) const { return load(splats.harmonics[number]); }

#include "shading/splat_projection.h"
};

/// As `BinnedSplats::tiles` has them.
HWY_INLINE Vec4 tiles_under(const Vec4& place, const Vec4& shape, glm::vec2 half_resolution) {
  const Vec2 along = Vec2(shape) * shape.z;
  const Vec2 across = Vec2(shape.y, shape.x) * shape.w;
  const Vec2 reach = sqrt(along * along + across * across) * splat_reach(place.w);
  const glm::vec2 counts = glm::ceil(half_resolution * (2.0F / tile_side));
  const Vec2 low = max(floor((Vec2(place) - reach) / tile_side), 0);
  const Vec2 high = min(floor((Vec2(place) + reach) / tile_side) + 1, counts);
  return select(place.w > 0 && low.x < high.x && low.y < high.y, Vec4(low.x, low.y, high.x, high.y),
                Vec4(0));
}

}  // namespace

HWY_FLATTEN void project_splats(const ProjectionJob& job, size_t first, size_t end) {
  const Splats& splats = job.source.splats;
  for (; first < end; first += lane_count) {
    SplatLanes lanes{job.cloud, splats, first, end - 1};
    const Vec3 position = lanes.load(job.source.positions);
    const Vec4 mean = lanes.load(splats.colors);
    const auto [place, shape] = lanes.project_splat(position, lanes.load(splats.scales),
                                                    lanes.load(splats.rotations), mean.w);
    const Vec4 tiles = tiles_under(place, shape, job.cloud.half_resolution);
    const size_t count = lanes_before(first, end);
    const Spilled lows(Uint(tiles.x) | Uint(tiles.y) << 16);
    const Spilled highs(Uint(tiles.z) | Uint(tiles.w) << 16);
    for (size_t lane = 0; lane < count; ++lane)
      job.tiles[first + lane] = std::bit_cast<glm::u16vec4>(std::array{lows[lane], highs[lane]});
    if (!in_any_lane(tiles.z > 0)) continue;

    const SpilledRows places(place);
    const SpilledRows shapes(shape);
    const SpilledRows colors(
        {lanes.shade_splat(position, Vec3(mean)), uintBitsToFloat(job.cloud.node_id)});
    for (size_t lane = 0; lane < count; ++lane) {
      ProjectedSplat& out = job.projected[first + lane];
      store_row(places[lane], &out.place);
      store_row(shapes[lane], &out.shape);
      store_row(colors[lane], &out.color);
    }
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
