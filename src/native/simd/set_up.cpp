#include <glm/gtc/type_ptr.hpp>

#include "base/bytes.hpp"
#include "native/raster/clipping.hpp"
#include "native/simd/entry_points.hpp"
#include "native/simd/rows.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// Transforms each vertex of a cluster once, and then tests its triangles in lanes.
class ClusterSetup {
 public:
  HWY_INLINE ClusterSetup(const DrawnView& drawn, Bins& bins) : drawn_(drawn), bins_(bins) {}

  HWY_INLINE void add(size_t index) {
    const DrawnCluster& one = drawn_.clusters[index];
    if (std::exchange(object_, one.object) != one.object)
      clip_from_object_ = clip_from_object(*one.object, drawn_.view.data);
    geometry_ = one.geometry;
    cluster_ = one.cluster;
    const DrawState& state = one.style->state;
    winding_ = state.mirrored ? Winding::clockwise : Winding::anticlockwise;
    if (state.double_sided) winding_ = Winding::either;
    if (!state.has_faces() || state.has(feature_edges))
      return add_strokes(state, first_id_of(index));

    transform_vertices();
    const size_t count = cluster_->corner_count / 3;
    for (size_t first = 0; first < count; first += lane_count)
      add_triangles(first, lanes_before(first, count), first_id_of(index));
  }

 private:
  HWY_INLINE const uint8_t* corners_of(size_t first) const {
    return geometry_->corners + cluster_->first_corner + first;
  }

  HWY_INLINE const float* position_of(size_t vertex) const {
    return geometry_->positions[geometry_->cluster_vertices[cluster_->first_vertex + vertex]];
  }

  HWY_INLINE void transform_vertices() {
    const glm::vec2 reach = guard_band(bins_.size());
    const glm::vec2 half = glm::vec2(bins_.size()) * (subpixels / 2.0F);
    const size_t count = cluster_->vertex_count;
    for (size_t first = 0; first < count; first += lane_count) {
      const Vec4 loaded = load_rows([&](int lane) __attribute__((always_inline)) {
        const float* position = position_of(std::min(first + lane, count - 1));
        return load_pairs(position, position + 1);
      });
      const Vec4 clip =
          clip_from_object_ * Vec4(Vec3(loaded.x, loaded.y, loaded.w) - geometry_->origin, 1);
      const Vec3 place = Vec3(clip) * (1 / clip.w);
      const Bool is_inside =
          clip.w > 0 && place.z <= 1 && abs(place.x) <= reach.x && abs(place.y) <= reach.y;
      const Int x = select(is_inside, rounded(place.x * half.x + half.x), needs_clipping);
      const Int y = rounded(place.y * half.y + half.y);
      SpilledRows({uintBitsToFloat(Uint(x)), uintBitsToFloat(Uint(y)), place.z, place.z})
          .store(&snapped_[first], lane_count);
    }
  }

  HWY_INLINE ScreenVertex snapped(size_t vertex) const {
    return load_unaligned<ScreenVertex>(reinterpret_cast<const std::byte*>(&snapped_[vertex]));
  }

  /// The first and the last line of the samples' lattice within a span, clamped to the picture.
  HWY_INLINE std::pair<Int, Int> lattice_within(Int low, Int high, int32_t pixels) const {
    const int shift = subpixel_bits - bins_.sample_shift();
    const int32_t half = 1 << (shift - 1);
    return {max((low + (half - 1)) >> shift, 0),
            min((high - half) >> shift, (pixels << bins_.sample_shift()) - 1)};
  }

  HWY_INLINE void add_triangles(size_t first, size_t count, uint32_t first_id) {
    const uint8_t* corners = corners_of(3 * first);
    std::array<Int, 3> x;
    std::array<Int, 3> y;
    HWY_UNROLL(3) for (size_t corner = 0; corner < 3; ++corner) {
      const Vec4 loaded = load_rows([&](size_t lane) __attribute__((always_inline)) {
        return load_row(&snapped_[corners[3 * std::min(lane, count - 1) + corner]]);
      });
      x[corner] = Int(floatBitsToUint(loaded.x));
      y[corner] = Int(floatBitsToUint(loaded.y));
    }
    const Int least_x = min(x[0], min(x[1], x[2]));
    const auto [left, right] = lattice_within(least_x, max(x[0], max(x[1], x[2])), bins_.size().x);
    const auto [top, bottom] =
        lattice_within(min(y[0], min(y[1], y[2])), max(y[0], max(y[1], y[2])), bins_.size().y);
    // Rounding keeps the order of these products or makes them equal, so no face is lost.
    const Float clockwise = Float(x[1] - x[0]) * Float(y[2] - y[0]);
    const Float anticlockwise = Float(x[2] - x[0]) * Float(y[1] - y[0]);
    Bool is_dropped = left > right || top > bottom;
    if (winding_ == Winding::clockwise) is_dropped = is_dropped || clockwise < anticlockwise;
    if (winding_ == Winding::anticlockwise) is_dropped = is_dropped || clockwise > anticlockwise;

    const uint32_t valid = first_lanes(count).bits();
    const uint32_t clipped = (least_x == needs_clipping).bits() & valid;
    const int shift = bins_.sample_shift();
    const Spilled low(Uint(left >> shift | top >> shift << 16));
    const Spilled high(Uint(right >> shift | bottom >> shift << 16));
    for (uint32_t left_over = (~is_dropped.bits() & valid) | clipped; left_over != 0;
         left_over &= left_over - 1) {
      const size_t lane = std::countr_zero(left_over);
      const uint8_t* own = corners + 3 * lane;
      const auto id = static_cast<uint32_t>(first_id + first + lane);
      if ((clipped >> lane & 1) != 0) {
        add_clipped(own, id);
      } else {
        const PixelRect pixels{{low[lane] & 0xFFFF, low[lane] >> 16},
                               {high[lane] & 0xFFFF, high[lane] >> 16}};
        bins_.element_count +=
            bins_.add(snapped(own[0]), snapped(own[1]), snapped(own[2]), id, winding_, pixels) ? 1
                                                                                               : 0;
      }
    }
  }

  HWY_NOINLINE glm::vec4 clip_of(size_t vertex) const {
    return clip_from_object_ *
           glm::vec4(glm::make_vec3(position_of(vertex)) - geometry_->origin, 1);
  }

  HWY_NOINLINE void add_clipped(const uint8_t* corners, uint32_t id) {
    const auto corner = [&](size_t i) {
      return ClipVertex{clip_of(corners[i]), snapped(corners[i])};
    };
    add_clipped_triangle({corner(0), corner(1), corner(2)}, id, winding_, bins_);
  }

  HWY_NOINLINE void add_strokes(const DrawState& state, uint32_t id) {
    const size_t size = corners_per_element(state);
    for (size_t first = 0; first < cluster_->corner_count; first += size, ++id) {
      const auto corner = [&](size_t i) { return clip_of(corners_of(first)[i]); };
      if (size == 1) add_point(corner(0), drawn_.point_size, id, bins_);
      if (size == 2) add_line(corner(0), corner(1), id, bins_);
      if (size == 3) add_edges({{{corner(0)}, {corner(1)}, {corner(2)}}}, id, winding_, bins_);
    }
  }

  const DrawnView& drawn_;
  Bins& bins_;
  const ObjectData* object_ = nullptr;
  const GeometryView* geometry_ = nullptr;
  const Cluster* cluster_ = nullptr;
  glm::mat4 clip_from_object_{1.0F};
  Winding winding_ = Winding::either;
  // Each begins with the bits of a `ScreenVertex`.
  std::array<glm::vec4, most_cluster_vertices> snapped_;
};

}  // namespace

HWY_FLATTEN void set_up(const DrawnView& drawn, size_t first, size_t end, Bins& bins) {
  ClusterSetup setup(drawn, bins);
  for (size_t index = first; index < end; ++index) setup.add(index);
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
