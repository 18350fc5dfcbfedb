#include "native/simd/entry_points.hpp"
#include "native/simd/fragments.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

struct MaskedFragments : std::vector<Fragment> {};

constexpr std::array<uint32_t, samples_with_center> sample_bits{1, 2, 4, 8, 16};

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

enum class Writes : uint8_t { depths, ids, data };

/// Draws binned triangles into one tile. Of two at the same depth, the later wins.
template <int Samples, Writes What>
class TileRasterizer {
 public:
  HWY_INLINE TileRasterizer(const RasterJob& job, size_t tile)
      : job_(job),
        corner_(job.buffer.grid().corner(tile)),
        depths_(job.buffer.depths(tile)),
        ids_(has_ids ? job.buffer.ids(tile) : nullptr) {
    masked_.clear();
  }

  HWY_INLINE void draw(const ScreenTriangle& triangle) {
    const DrawState& state = job_.drawn.clusters[cluster_of(triangle.id)].style->state;
    if (is_data && state.has(feature_sprite)) return;
    const bool tests_alpha = state.has(feature_masked | (is_data ? feature_blended : 0));
    touch(tests_alpha ? queue(triangle) : fill(triangle));
  }

  /// Their order depends on the tasks, so a tie goes to the higher id.
  HWY_INLINE void draw_specks(const Bins& bins, size_t tile) {
    const std::span<const Speck> specks = bins.specks(tile);
    const TinyTriangle* const triangles = bins.tiny_triangles.data();
    const uint32_t* const bits = &sample_bits[is_data ? bins.samples() - 1 : 0];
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
      auto wins =
          hn::RebindMask(Tag(), hn::TestBit(hn::Set(IdTag(), word), hn::LoadU(IdTag(), bits)));
      if (marks_silhouettes() && (word & *bits) != 0) mark(triangle.id, pixel_at_place(place), 1);
      if constexpr (has_ids) {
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
  static constexpr bool has_ids = What != Writes::depths;
  static constexpr bool is_data = What == Writes::data;

  HWY_INLINE bool marks_silhouettes() const { return is_data && !job_.silhouettes.by_id.empty(); }

  /// `bits` stand for rows of four pixels, from `pixel` of the tile on.
  HWY_NOINLINE void mark(uint32_t id, glm::ivec2 pixel, uint32_t bits) const {
    const uint32_t node = job_.drawn.clusters[cluster_of(id)].object->node;
    for (; bits != 0; bits >>= 4, ++pixel.y)
      job_.silhouettes.mark(node + 1, corner_ + pixel, bits & 15);
  }

  HWY_INLINE void touch(const PixelRect& pixels) {
    touched_ = {glm::min(touched_.low, pixels.low), glm::max(touched_.high, pixels.high)};
  }

  HWY_INLINE PixelRect fill(const ScreenTriangle& triangle) {
    return scan_triangle<Samples>(
        triangle, corner_,
        [&, depths = depths_, ids = ids_, id = triangle.id](const Covered& stamp)
            __attribute__((always_inline)) {
              const int place = Samples * place_in_tile(stamp.x, stamp.y);
              const Float stored = Float::load(depths + place);
              const Bool wins = stamp.is_inside && stamp.depth >= stored;
              select(wins, stamp.depth, stored).store(depths + place);
              if constexpr (has_ids)
                select(wins, Uint(id), Uint::load(ids + place)).store(ids + place);
              if (marks_silhouettes()) mark(id, {stamp.x, stamp.y}, stamp.is_inside.bits());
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
          const Bool counts = stamp.depth >= stored || Bool(marks_silhouettes());
          add_fragments<Samples>(stamp, stamp.is_inside && counts, stamp.is_inside, triangle.id,
                                 masked_);
        });
  }

  HWY_NOINLINE void flush_masked() {
    if (masked_.empty()) return;
    const bool is_smooth = !is_data && (Samples > 1 || job_.drawn.dithers_masks);
    test_alphas(job_.drawn, corner_, Samples, is_smooth, masked_, job_.least_alpha);
    for (const Fragment& fragment : masked_) {
      if (marks_silhouettes())
        mark(fragment.id, {fragment.pixel % tile_side, fragment.pixel / tile_side},
             fragment.coverage);
      const int place = Samples * fragment.place();
      HWY_UNROLL(4) for (int i = 0; i < Samples; ++i) {
        const bool wins =
            ((fragment.coverage >> i & 1) != 0) & (fragment.depths[i] >= depths_[place + i]);
        depths_[place + i] = wins ? fragment.depths[i] : depths_[place + i];
        if constexpr (has_ids) ids_[place + i] = wins ? fragment.id : ids_[place + i];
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

template <int Samples, Writes What>
HWY_NOINLINE HWY_FLATTEN void rasterize(const RasterJob& job, size_t tile) {
  job.buffer.touch(tile);
  TileRasterizer<Samples, What> rasterizer(job, tile);
  for (const Bins& bins : job.bins) rasterizer.draw_specks(bins, tile);
  for (const Bins& bins : job.bins) {
    for (const uint32_t index : bins.list(tile)) rasterizer.draw(bins[index]);
  }
  rasterizer.finish();
}

}  // namespace

void rasterize_tile(const RasterJob& job, size_t tile) {
  if (job.buffer.samples() > 1) return rasterize<4, Writes::ids>(job, tile);
  if (job.buffer.has_ids()) return rasterize<1, Writes::ids>(job, tile);
  rasterize<1, Writes::depths>(job, tile);
}

void rasterize_data(const RasterJob& job, size_t tile) { rasterize<1, Writes::data>(job, tile); }

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
