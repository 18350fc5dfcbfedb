#include <glm/gtc/type_ptr.hpp>

#include "base/bytes.hpp"
#include "native/raster/clipping.hpp"
#include "native/simd/entry_points.hpp"
#include "native/simd/tiny_triangles.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// Loads whole groups of lanes from an array that may end sooner.
template <class Number, size_t Count>
class Padded {
 public:
  /// Zeros follow the `count` numbers.
  HWY_INLINE const Number* operator()(const Number* numbers, size_t count) {
    if (count == Count) return numbers;
    copy_.fill(0);
    for (size_t i = 0; i < count; ++i) copy_[i] = numbers[i];
    return copy_.data();
  }

 private:
  std::array<Number, Count> copy_;
};

/// Transforms each vertex of a cluster once, and then tests its triangles in lanes. The tiny ones
/// of several clusters wait until they fill the lanes.
template <int Samples>
class ClusterSetup {
 public:
  HWY_INLINE ClusterSetup(const DrawnView& drawn, size_t first, Bins& bins)
      : drawn_(drawn), bins_(bins), tiny_(bins), first_waiting_(first) {}

  /// `index` must follow the last.
  HWY_INLINE void add(size_t index) {
    const DrawnCluster& one = drawn_.clusters[index];
    if (std::exchange(object_, one.object) != one.object)
      clip_from_object_ = clip_from_object(*one.object, drawn_.view.data);
    geometry_ = one.geometry;
    cluster_ = one.cluster;
    const DrawState& state = one.style->state;
    winding_ = state.mirrored ? Winding::clockwise : Winding::anticlockwise;
    if (state.double_sided) winding_ = Winding::either;
    if (index - first_waiting_ == waiting_.size() ||
        vertex_count_ + cluster_->vertex_count > most_vertices) {
      add_waiting();
      first_waiting_ = index;
    }
    if (!state.has_faces() || state.has(feature_edges))
      return add_strokes(state, first_id_of(index));

    snapped_ = &vertices_[vertex_count_];
    vertex_count_ += cluster_->vertex_count;
    waiting_[index - first_waiting_] = {corners_of(0), snapped_};
    transform_vertices();
    const Bool may_be_tiny(!one.style->is_layer && !one.style->tests_alpha);
    const size_t count = cluster_->corner_count / 3;
    for (size_t first = 0; first < count; first += lane_count)
      add_triangles(first, lanes_before(first, count), first_id_of(index), may_be_tiny);
  }

  HWY_INLINE void finish() {
    add_waiting();
    tiny_.flush();
  }

 private:
  static constexpr size_t most_vertices = 1024;
  static constexpr size_t most_waiting = 32;

  struct WaitingCluster {
    const uint8_t* corners;
    const glm::vec4* vertices;
  };
  /// The ids of tiny triangles of about one size.
  struct Queue {
    size_t count = 0;
    std::array<uint32_t, most_waiting * most_cluster_elements + lane_count> ids;
  };

  HWY_INLINE const uint8_t* corners_of(size_t first) const {
    return geometry_->corners + cluster_->first_corner + first;
  }

  HWY_INLINE const float* position_of(size_t vertex) const {
    return geometry_->positions[geometry_->cluster_vertices[cluster_->first_vertex + vertex]];
  }

  HWY_INLINE void transform_vertices() {
    const glm::vec2 reach = guard_band(bins_.size());
    const glm::ivec2 half = bins_.size() * (subpixels / 2);
    const size_t count = cluster_->vertex_count;
    const Attribute positions = geometry_->positions;
    Padded<uint32_t, lane_count> padded;
    for (size_t first = 0; first < count; first += lane_count) {
      const uint32_t* indices = padded(geometry_->cluster_vertices + cluster_->first_vertex + first,
                                       lanes_before(first, count));
      const Vec4 loaded = load_rows([&](int lane) __attribute__((always_inline)) {
        const float* position = positions[indices[lane]];
        return load_pairs(position, position + 1);
      });
      const Vec4 clip =
          clip_from_object_ * Vec4(Vec3(loaded.x, loaded.y, loaded.w) - geometry_->origin, 1);
      const Vec3 place = Vec3(clip) * (1 / clip.w);
      const Bool is_inside =
          clip.w > 0 && place.z <= 1 && abs(place.x) <= reach.x && abs(place.y) <= reach.y;
      const Int x = select(is_inside, rounded(place.x * half.x) + half.x, needs_clipping);
      const Int y = rounded(place.y * half.y) + half.y;
      SpilledRows({uintBitsToFloat(Uint(x)), uintBitsToFloat(Uint(y)), place.z, place.z})
          .store(&snapped_[first], lane_count);
    }
  }

  HWY_INLINE ScreenVertex snapped(size_t vertex) const {
    return load_unaligned<ScreenVertex>(reinterpret_cast<const std::byte*>(&snapped_[vertex]));
  }

  HWY_INLINE Bool faces_away(const TriangleLanes& triangles) const {
    const auto& [x, y, depth] = triangles;
    // Rounding keeps the order of these products or makes them equal, so no face is lost.
    const Float clockwise = Float(x[1] - x[0]) * Float(y[2] - y[0]);
    const Float anticlockwise = Float(x[2] - x[0]) * Float(y[1] - y[0]);
    if (winding_ == Winding::either) return Bool(false);
    return winding_ == Winding::clockwise ? clockwise < anticlockwise : clockwise > anticlockwise;
  }

  HWY_INLINE void add_triangles(size_t first, size_t count, uint32_t first_id, Bool may_be_tiny) {
    Padded<uint8_t, size_t{3} * lane_count> padded;
    const uint8_t* corners = padded(corners_of(3 * first), 3 * count);
    const TriangleLanes triangles([&](size_t lane, size_t corner) __attribute__((always_inline)) {
      return load_row(&snapped_[corners[3 * lane + corner]]);
    });
    const Span across(triangles.x, bins_.size().x, Samples);
    const Span down(triangles.y, bins_.size().y, Samples);
    const Bool is_clipped = first_lanes(count) && across.least == needs_clipping;
    const Bool is_kept = first_lanes(count) &&
                         !(is_clipped || across.is_empty || down.is_empty || faces_away(triangles));
    const Int steps = max(across.last - across.first, down.last - down.first);
    const Bool is_tiny =
        is_kept && may_be_tiny && steps < TinyTriangle::most_pixels &&
        max(across.most - across.least, down.most - down.least) < longest_tiny_span;
    const Uint ids = Uint(lane_numbers()) + static_cast<uint32_t>(first_id + first);
    const Bool is_tiniest = steps < TinyTriangle::most_pixels / 2;
    auto& [tiniest, others] = queues_;
    tiniest.count += store_packed(ids, is_tiny && is_tiniest, &tiniest.ids[tiniest.count]);
    others.count += store_packed(ids, is_tiny && !is_tiniest, &others.ids[others.count]);

    uint32_t left = ((is_kept && !is_tiny) || is_clipped).bits();
    if (left == 0) return;
    const Spilled low(Uint(across.first | down.first << 16));
    const Spilled high(Uint(across.last | down.last << 16));
    for (; left != 0; left &= left - 1) {
      const size_t lane = std::countr_zero(left);
      const uint8_t* own = corners + 3 * lane;
      const auto id = static_cast<uint32_t>(first_id + first + lane);
      if ((is_clipped.bits() >> lane & 1) != 0) {
        add_clipped(own, id);
        continue;
      }
      const PixelRect pixels{{low[lane] & 0xFFFF, low[lane] >> 16},
                             {high[lane] & 0xFFFF, high[lane] >> 16}};
      if (bins_.add(snapped(own[0]), snapped(own[1]), snapped(own[2]), id, winding_, pixels))
        ++bins_.element_count;
    }
  }

  HWY_NOINLINE HWY_FLATTEN void add_waiting() {
    for (Queue& queue : queues_) {
      if (queue.count == 0) continue;
      Uint(queue.ids[queue.count - 1]).store(&queue.ids[queue.count]);
      for (size_t first = 0; first < queue.count; first += lane_count) {
        const uint32_t* ids = &queue.ids[first];
        const TriangleLanes triangles(
            [&](size_t lane, size_t corner) __attribute__((always_inline)) {
              const WaitingCluster& cluster = waiting_[cluster_of(ids[lane]) - first_waiting_];
              return load_row(
                  &cluster.vertices[cluster.corners[size_t{3} * element_of(ids[lane]) + corner]]);
            });
        tiny_.add(triangles, Uint::load(ids), first_lanes(lanes_before(first, queue.count)));
      }
      bins_.element_count += std::exchange(queue.count, 0);
    }
    vertex_count_ = 0;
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
  glm::vec4* snapped_ = nullptr;  // This cluster's part of `vertices_`.

  TinyRasterizer<Samples> tiny_;
  size_t first_waiting_;
  std::array<WaitingCluster, most_waiting> waiting_;
  std::array<Queue, 2> queues_;
  size_t vertex_count_ = 0;
  // Each begins with the bits of a `ScreenVertex`.
  std::array<glm::vec4, most_vertices + lane_count> vertices_;
};

/// Small clusters of many meshes would otherwise spend most of their time waiting for memory.
HWY_INLINE void prefetch_following(std::span<const DrawnCluster> clusters) {
  if (clusters.size() <= 4) return;
  const auto vertices_of = [](const DrawnCluster& one) {
    return one.geometry->cluster_vertices + one.cluster->first_vertex;
  };
  __builtin_prefetch(clusters[4].geometry);
  __builtin_prefetch(clusters[4].cluster);
  __builtin_prefetch(clusters[4].object);
  __builtin_prefetch(vertices_of(clusters[2]));
  __builtin_prefetch(clusters[2].geometry->corners + clusters[2].cluster->first_corner);
  const DrawnCluster& next = clusters[1];
  for (size_t i = 0; i < std::min<size_t>(next.cluster->vertex_count, lane_count); i += 2)
    __builtin_prefetch(next.geometry->positions[vertices_of(next)[i]]);
}

template <int Samples>
HWY_NOINLINE HWY_FLATTEN void set_up_clusters(const DrawnView& drawn, size_t first, size_t end,
                                              Bins& bins) {
  ClusterSetup<Samples> setup(drawn, first, bins);
  for (size_t index = first; index < end; ++index) {
    prefetch_following(std::span(drawn.clusters).subspan(index, end - index));
    setup.add(index);
  }
  setup.finish();
}

}  // namespace

void set_up(const DrawnView& drawn, size_t first, size_t end, Bins& bins) {
  if (bins.samples() == 1) return set_up_clusters<1>(drawn, first, end, bins);
  if (bins.samples() == 4) return set_up_clusters<4>(drawn, first, end, bins);
  set_up_clusters<samples_with_center>(drawn, first, end, bins);
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
