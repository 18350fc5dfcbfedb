#include "native/simd/entry_points.hpp"
#include "native/simd/fragments.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

struct MaskedFragments : std::vector<Fragment> {};

constexpr std::array<uint32_t, 4> sample_bits{1, 2, 4, 8};

/// The x and the y of the samples of each pixel of a tiny triangle, by rows.
template <int Samples>
constexpr auto speck_samples = [] {
  constexpr int side = TinyTriangle::most_pixels;
  std::array<std::array<std::array<float, Samples>, 2>, size_t{side} * side> places{};
  for (int pixel = 0; pixel < side * side; ++pixel) {
    for (int i = 0; i < 2 * Samples; ++i) {
      const int axis = i % 2;
      const int sixteenths = 16 * (axis == 0 ? pixel % side : pixel / side) +
                             (Samples == 1 ? 8 : sample_places[i / 2][axis]);
      places[pixel][axis][i / 2] = static_cast<float>(sixteenths) / 16;
    }
  }
  return places;
}();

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
    touch(tests_alpha ? queue(triangle) : fill(triangle));
  }

  /// Their order depends on the tasks, so a tie goes to the higher id.
  HWY_INLINE void draw(std::span<const Speck> specks, const TinyTriangle* triangles) {
    using Tag = hn::FixedTag<float, Samples>;
    using IdTag = hn::FixedTag<uint32_t, Samples>;
    uint32_t squares_across = 0;
    uint32_t squares_down = 0;
    for (const auto [word, place] : specks) {
      const TinyTriangle& triangle = triangles[word >> Speck::triangle_shift];
      const auto& [x, y] = speck_samples<Samples>[word >> Speck::column_shift & 15];
      const auto depth = hn::Set(Tag(), triangle.depth) +
                         hn::Set(Tag(), triangle.depth_slope.x) * hn::LoadU(Tag(), x.data()) +
                         hn::Set(Tag(), triangle.depth_slope.y) * hn::LoadU(Tag(), y.data());
      const auto stored = hn::LoadU(Tag(), depths_ + Samples * place);
      auto wins = hn::RebindMask(
          Tag(), hn::TestBit(hn::Set(IdTag(), word), hn::LoadU(IdTag(), sample_bits.data())));
      if constexpr (HasIds) {
        const auto id = hn::Set(IdTag(), triangle.id);
        const auto stored_id = hn::LoadU(IdTag(), ids_ + Samples * place);
        wins =
            hn::And(wins, hn::Or(depth > stored,
                                 hn::And(depth == stored, hn::RebindMask(Tag(), id > stored_id))));
        hn::StoreU(hn::IfThenElse(hn::RebindMask(IdTag(), wins), id, stored_id), IdTag(),
                   ids_ + Samples * place);
      } else {
        wins = hn::And(wins, depth > stored);
      }
      hn::StoreU(hn::IfThenElse(wins, depth, stored), Tag(), depths_ + Samples * place);
      squares_across |= 1U << (place / 16 % (tile_side / 4));
      squares_down |= 1U << (place / (4 * tile_side));
    }
    if (specks.empty()) return;
    touch({4 * glm::ivec2(std::countr_zero(squares_across), std::countr_zero(squares_down)),
           4 * glm::ivec2(std::bit_width(squares_across), std::bit_width(squares_down)) - 1});
  }

  HWY_INLINE void finish() {
    flush_masked();
    if (job_.builds_pyramid && !touched_.empty()) update_pyramid();
  }

 private:
  HWY_INLINE void touch(const PixelRect& pixels) {
    touched_ = {glm::min(touched_.low, pixels.low), glm::max(touched_.high, pixels.high)};
  }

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
          // They keep their hidden samples, or their alpha would depend on the order of drawing.
          add_fragments<Samples>(stamp, stamp.is_inside && stamp.depth >= stored, stamp.is_inside,
                                 triangle.id, masked_);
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
  for (const Bins& bins : job.bins) rasterizer.draw(bins.specks(tile), bins.tiny_triangles.data());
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
