#include "native/simd/entry_points.hpp"
#include "native/simd/fragments.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

struct MaskedFragments : std::vector<Fragment> {};

/// Draws binned triangles into one tile. Of two at the same depth, the later wins.
template <int Samples, bool HasIds>
class TileRasterizer {
 public:
  HWY_INLINE TileRasterizer(const RasterJob& job, size_t tile)
      : job_(job),
        corner_(job.buffer.grid().corner(tile)),
        depths_(job.buffer.depths(tile)),
        ids_(HasIds ? job.buffer.ids(tile) : nullptr) {
    masked_.clear();
  }

  HWY_INLINE void draw(const ScreenTriangle& triangle) {
    const bool tests_alpha = job_.drawn.clusters[cluster_of(triangle.id)].style->tests_alpha;
    const PixelRect pixels = tests_alpha ? queue(triangle) : fill(triangle);
    touched_ = {glm::min(touched_.low, pixels.low), glm::max(touched_.high, pixels.high)};
  }

  HWY_INLINE void finish() {
    flush_masked();
    if (job_.builds_pyramid && !touched_.empty()) update_pyramid();
  }

 private:
  HWY_INLINE PixelRect fill(const ScreenTriangle& triangle) {
    return scan_triangle<Samples>(
        triangle, corner_,
        [depths = depths_, ids = ids_, id = triangle.id](const Covered& stamp)
            __attribute__((always_inline)) {
              const int place = Samples * place_in_tile(stamp.x, stamp.y);
              const Float stored = Float::load(depths + place);
              const Bool wins = stamp.is_inside && stamp.depth >= stored;
              select(wins, stamp.depth, stored).store(depths + place);
              if constexpr (HasIds)
                select(wins, Uint(id), Uint::load(ids + place)).store(ids + place);
            });
  }

  /// Textures are read for many fragments at once, so that all lanes have work.
  HWY_NOINLINE HWY_FLATTEN PixelRect queue(const ScreenTriangle& triangle) {
    constexpr size_t most_queued = 512;
    if (masked_.size() > most_queued) flush_masked();
    return scan_triangle<Samples>(
        triangle, corner_, [&](const Covered& stamp) __attribute__((always_inline)) {
          const Float stored = Float::load(depths_ + Samples * place_in_tile(stamp.x, stamp.y));
          add_fragments<Samples>(stamp, stamp.is_inside && stamp.depth >= stored, triangle.id,
                                 masked_);
        });
  }

  HWY_NOINLINE void flush_masked() {
    if (masked_.empty()) return;
    test_alphas(job_.drawn, corner_, Samples, Samples > 1 || job_.drawn.dithers_masks, masked_);
    for (const Fragment& fragment : masked_) {
      const int place = Samples * fragment.place();
      HWY_UNROLL(4) for (int i = 0; i < Samples; ++i) {
        const bool wins =
            ((fragment.coverage >> i & 1) != 0) & (fragment.depths[i] >= depths_[place + i]);
        depths_[place + i] = wins ? fragment.depths[i] : depths_[place + i];
        if constexpr (HasIds) ids_[place + i] = wins ? fragment.id : ids_[place + i];
      }
    }
    masked_.clear();
  }

  HWY_INLINE void update_pyramid() {
    DepthPyramid& pyramid = job_.buffer.pyramid;
    for (int y = touched_.low.y & ~3; y <= touched_.high.y; y += 4) {
      float* out = pyramid.row(0, (corner_.y + y) / 4) + corner_.x / 4;
      for (int x = touched_.low.x & ~3; x <= touched_.high.x; x += 4) {
        const float* square = depths_ + Samples * place_in_tile(x, y);
        Float farthest = Float::load(square);
        HWY_UNROLL(16)
        for (int i = lane_count; i < 16 * Samples; i += lane_count)
          farthest = min(farthest, Float::load(square + i));
        out[x / 4] = hn::GetLane(hn::MinOfLanes(FloatTag(), farthest.v));
      }
    }
    pyramid.reduce({corner_ + touched_.low, corner_ + touched_.high});
  }

  const RasterJob& job_;
  glm::ivec2 corner_;
  float* depths_;
  uint32_t* ids_;
  PixelRect touched_{glm::ivec2(tile_side), glm::ivec2(-1)};
  std::vector<Fragment>& masked_ = scratch<MaskedFragments>();
};

template <int Samples, bool HasIds>
HWY_NOINLINE HWY_FLATTEN void rasterize(const RasterJob& job, size_t tile) {
  TileRasterizer<Samples, HasIds> rasterizer(job, tile);
  for (Bins& bins : job.bins) {
    for (const uint32_t index : bins.list(tile)) rasterizer.draw(bins[index]);
    bins.forget(tile);
  }
  rasterizer.finish();
}

}  // namespace

void rasterize_tile(const RasterJob& job, size_t tile) {
  job.buffer.touch(tile);
  if (job.buffer.samples() > 1) return rasterize<4, true>(job, tile);
  job.buffer.has_ids() ? rasterize<1, true>(job, tile) : rasterize<1, false>(job, tile);
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
