#pragma once

#include <absl/container/flat_hash_map.h>

#include "native/frame/jobs.hpp"
#include "native/simd/formulas.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// What shading needs of a triangle, in rows that lanes can load. A line or a point is made into
/// one.
struct alignas(64) TriangleRecord {
  /// As planes over the tile's pixels: the second and the third corner's weights, and the sum of
  /// all three, by which they are divided. Each row ends with one corner's distance along the view.
  std::array<glm::vec4, 3> planes;
  /// They end with the side that is seen (positive for the front), the object's scale, and the
  /// error of the cluster's detail.
  std::array<glm::vec4, 3> normals;
  std::array<glm::vec4, 2> uvs;  ///< The three corners', and then the bits of the node's slot.
  std::array<glm::vec4, 3> tangents;
  std::array<glm::vec4, 3> colors;
  std::array<glm::vec4, 2> second_uvs;
  std::array<glm::vec4, 3> ways_back;  ///< From each corner to where it was in the last picture.
};

/// What a batch's records hold beyond their planes and the attributes of the base colour.
enum class Needs : uint8_t {
  alpha,
  shading,
  motion,
  shading_and_motion,
};

/// Some samples of one material, a pixel in each lane. Lanes past `count` repeat the last.
struct SampleGroup {
  const TriangleRecord* records = nullptr;
  const uint32_t* words = nullptr;
  const uint16_t* numbers = nullptr;  ///< In the order in which the samples were added.
  size_t count = 0;

  // A word has the pixel in the tile, by rows; then a bit for each of its samples; then the record.
  static constexpr int coverage_shift = 12;
  static constexpr int record_shift = 16;
  HWY_INLINE uint32_t pixel(size_t lane) const { return words[lane] & (tile_pixels - 1); }
  HWY_INLINE glm::ivec2 place(size_t lane) const {
    return {pixel(lane) % tile_side, pixel(lane) / tile_side};
  }
  HWY_INLINE uint32_t coverage(size_t lane) const { return words[lane] >> coverage_shift & 15; }
};

/// The x and y of the pixel in each of `SampleGroup::words`.
HWY_INLINE Vec2 pixel_in_tile(Uint words) {
  constexpr uint32_t last = tile_side - 1;
  return {Float(words & last), Float(words >> std::popcount(last) & last)};
}

/// Writes the words of a square of 4×4 pixels, given that of its first.
HWY_INLINE void write_square(uint32_t first, uint32_t* words) {
  for (int i = 0; i < 16; i += lane_count) {
    const Uint number(lane_numbers() + i);
    ((number >> 2) * uint32_t{tile_side} + (number & 3U) + first).store(words + i);
  }
}

/// The samples of one material.
struct MaterialRun {
  const DrawStyle* style = nullptr;
  uint32_t material = 0;
  uint32_t first = 0;
  uint32_t count = 0;
};

/// Gathers samples from a tile, sets each of their triangles up once, and sorts them by material.
/// This is the resolve of a visibility buffer (Burns and Hunt, JCGT 2(2), 2013).
class Batch {
 public:
  class Corners;

  /// `scene` is needed only for motion.
  void start(const DrawnView& drawn, glm::ivec2 corner, Needs needs,
             const SceneMirror* scene = nullptr);

  /// Whether fewer than the samples of a square of 4×4 pixels would still fit.
  HWY_INLINE bool is_full() const {
    return triangle_count_ + 64 > most_triangles || sample_count_ + 64 > most_samples;
  }
  HWY_INLINE size_t size() const { return sample_count_; }

  HWY_INLINE void add(uint32_t pixel, uint32_t coverage, uint32_t id) {
    added_[sample_count_++] = first_word(pixel, coverage, id);
  }

  /// The same for each pixel of the square of 4×4 that starts at `pixel`.
  HWY_INLINE void add_square(uint32_t pixel, uint32_t coverage, uint32_t id) {
    write_square(first_word(pixel, coverage, id), &added_[sample_count_]);
    sample_count_ += 16;
  }

  /// Prepares what was added, and empties the batch. The result holds until the next call.
  std::span<const MaterialRun> sort();

  /// The samples of `run` from `first` on.
  HWY_INLINE SampleGroup group(const MaterialRun& run, size_t first) const {
    return {records_.data(), &sorted_[run.first + first], &numbers_[run.first + first],
            lanes_before(first, run.count)};
  }

 private:
  // Few enough that the records stay in the cache.
  static constexpr size_t most_triangles = 1024;
  static constexpr size_t most_samples = 2 * tile_pixels;
  static constexpr int known_bits = 10;

  struct Known {
    uint32_t id;
    uint32_t record;
  };
  struct Triangle {
    uint32_t id;
    uint32_t pixel;  // One that it covers.
  };

  HWY_INLINE static uint32_t place_of(uint32_t id) { return id * 0x9E3779B1U >> (32 - known_bits); }
  HWY_INLINE uint32_t first_word(uint32_t pixel, uint32_t coverage, uint32_t id) {
    // Two ids that share a place only cost a second record.
    Known& known = known_[place_of(id)];
    const bool is_new = known.id != id;
    const uint32_t record = is_new ? static_cast<uint32_t>(triangle_count_) : known.record;
    known = {id, record};
    triangles_[triangle_count_] = {id, pixel};
    triangle_count_ += is_new ? 1 : 0;
    return pixel | coverage << SampleGroup::coverage_shift | record << SampleGroup::record_shift;
  }

  void find_runs();
  void fill_records(size_t first);

  const DrawnView* drawn_ = nullptr;
  const SceneMirror* scene_ = nullptr;
  glm::ivec2 corner_{0};
  Needs needs_ = Needs::shading;
  // Not of the type of the arrays, so that the compiler can keep them in registers.
  size_t triangle_count_ = 0;
  size_t sample_count_ = 0;
  std::array<Known, size_t{1} << known_bits> known_{};
  std::array<Triangle, most_triangles + 1> triangles_;
  std::array<uint16_t, most_triangles> run_of_;
  std::array<uint32_t, most_samples + lane_count> added_;
  std::array<uint32_t, most_samples + most_triangles * lane_count> sorted_;
  std::array<uint16_t, most_samples + most_triangles * lane_count> numbers_;
  std::array<TriangleRecord, most_triangles + lane_count> records_;
  std::vector<MaterialRun> runs_;
  absl::flat_hash_map<std::pair<const DrawStyle*, uint32_t>, uint16_t> run_numbers_;
};

/// Calls `visit(pixel, coverage, id)` for each distinct id in each pixel of a square of 4×4.
template <class Visit>
HWY_INLINE void for_each_surface(const uint32_t* ids, int samples, glm::ivec2 square,
                                 glm::ivec2 extent, const Visit& visit) {
  const glm::ivec2 size = glm::min(extent - square, 4);
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const uint32_t pixel = (square.y + y) * tile_side + square.x + x;
      if (samples == 1) {
        visit(pixel, 1U, ids[4 * y + x]);
        continue;
      }
      const uint32_t* own = ids + ptrdiff_t{4} * (4 * y + x);
      const hn::FixedTag<uint32_t, 4> four;
      for (uint32_t left = 15; left != 0;) {
        const uint32_t id = own[std::countr_zero(left)];
        std::array<uint8_t, 8> same{};
        hn::StoreMaskBits(four, hn::LoadU(four, own) == hn::Set(four, id), same.data());
        visit(pixel, uint32_t{same[0]}, id);
        left &= ~uint32_t{same[0]};
      }
    }
  }
}

/// Whether one id fills a whole square of 4×4 pixels.
HWY_INLINE bool is_one_surface(const uint32_t* ids, int samples) {
  Uint differences = 0U;
  for (int i = 0; i < 16 * samples; i += lane_count) differences |= Uint::load(ids + i) ^ ids[0];
  return !in_any_lane(!(differences == 0U));
}

/// Adds a tile's samples whose ids `wanted` accepts, and calls `visit` with each run of each batch.
/// `skip(pixel, coverage, is_square)` gets the others, a pixel or a whole square at a time.
template <class Wanted, class Skip, class Visit>
HWY_INLINE void batch_tile(const VisibilityBuffer& buffer, size_t tile, Batch& batch,
                           const Wanted& wanted, const Skip& skip, const Visit& visit) {
  const glm::ivec2 extent = buffer.grid().extent(tile);
  const int samples = buffer.samples();
  const auto flush = [&] {
    for (const MaterialRun& run : batch.sort()) visit(run);
  };
  for (int y = 0; y < extent.y; y += 4) {
    for (int x = 0; x < extent.x; x += 4) {
      const uint32_t* ids = buffer.ids(tile) + ptrdiff_t{samples} * place_in_tile(x, y);
      if (x + 4 <= extent.x && y + 4 <= extent.y && is_one_surface(ids, samples)) {
        const uint32_t all = (1U << samples) - 1;
        wanted(*ids) ? batch.add_square(y * tile_side + x, all, *ids)
                     : skip(y * tile_side + x, all, true);
      } else {
        for_each_surface(
            ids, samples, {x, y}, extent,
            [&](uint32_t pixel, uint32_t coverage, uint32_t id) __attribute__((always_inline)) {
              wanted(id) ? batch.add(pixel, coverage, id) : skip(pixel, coverage, false);
            });
      }
      if (batch.is_full()) flush();
    }
  }
  flush();
}

inline bool is_surface(uint32_t id) { return id != 0; }

/// The same for a tile that may be untouched, where the other samples do not matter.
template <class Wanted, class Visit>
HWY_INLINE void batch_surfaces(const VisibilityBuffer& buffer, size_t tile, Batch& batch,
                               const Wanted& wanted, const Visit& visit) {
  if (buffer.is_touched(tile))
    batch_tile(
        buffer, tile, batch, wanted,
        [](uint32_t /*pixel*/, uint32_t /*coverage*/, bool /*is_square*/) {}, visit);
}

inline void clear_tile(LightPlane& plane, const TileGrid& grid, size_t tile) {
  const glm::ivec2 corner = grid.corner(tile);
  for (int y = 0; y < grid.extent(tile).y; ++y)
    std::fill_n(plane.row(corner.y + y) + corner.x, grid.extent(tile).x, glm::vec4(0));
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
