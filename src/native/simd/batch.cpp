#include "native/simd/batch.hpp"

#include <glm/gtc/type_ptr.hpp>

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// The triangles of one group of records, a triangle in each lane.
class Batch::Corners {
 public:
  HWY_INLINE Corners(const Batch& batch, size_t first) {
    for (size_t lane = 0; lane < lane_count; ++lane) {
      const Triangle& triangle =
          batch.triangles_[std::min(first + lane, batch.triangle_count_ - 1)];
      const DrawnCluster& drawn = batch.drawn_->clusters[cluster_of(triangle.id)];
      const DrawState& state = drawn.style->state;
      const size_t size = corners_per_element(state);
      const uint8_t* corners =
          drawn.geometry->corners + drawn.cluster->first_corner + size * element_of(triangle.id);
      const uint32_t* vertices = drawn.geometry->cluster_vertices + drawn.cluster->first_vertex;
      clusters_[lane] = &drawn;
      vertices_[lane] = {vertices[corners[0]], vertices[corners[size > 1 ? 1 : 0]],
                         vertices[corners[size > 2 ? 2 : 0]]};
      features_[lane] = state.features;
      pixels_[lane] = triangle.pixel;
      any_features_ |= state.features;
    }
  }

  HWY_INLINE bool any_has(uint32_t features) const { return (any_features_ & features) != 0; }
  HWY_INLINE Bool have(uint32_t features) const {
    return !((Uint::load(features_.data()) & features) == 0U);
  }
  HWY_INLINE Vec2 pixels() const { return pixel_in_tile(Uint::load(pixels_.data())); }
  HWY_INLINE const DrawnCluster& cluster(size_t lane) const { return *clusters_[lane]; }
  HWY_INLINE uint32_t vertex(size_t lane, size_t corner) const { return vertices_[lane][corner]; }

  HWY_INLINE Vec3 load3(Attribute GeometryView::* attribute, size_t corner) const {
    const Vec4 loaded = load_rows([&](size_t lane) __attribute__((always_inline)) {
      const float* values = (cluster(lane).geometry->*attribute)[vertex(lane, corner)];
      return load_pairs(values, values + 1);
    });
    return {loaded.x, loaded.y, loaded.w};
  }

  HWY_INLINE Vec4 load4(Attribute GeometryView::* attribute, size_t corner) const {
    return load_rows([&](size_t lane) __attribute__((always_inline)) {
      return load_row((cluster(lane).geometry->*attribute)[vertex(lane, corner)]);
    });
  }

  /// Four floats of the object, from `offset` bytes on.
  HWY_INLINE Vec4 of_object(size_t offset) const {
    return load_rows([&](size_t lane) __attribute__((always_inline)) {
      return load_row(reinterpret_cast<const std::byte*>(cluster(lane).object) + offset);
    });
  }

  HWY_INLINE Vec3 origins() const {
    return Vec3(load_rows([&](size_t lane) __attribute__((always_inline)) {
      return load_row(&cluster(lane).geometry->origin);
    }));
  }

 private:
  std::array<const DrawnCluster*, lane_count> clusters_;
  std::array<std::array<uint32_t, 3>, lane_count> vertices_;
  std::array<uint32_t, lane_count> features_;
  std::array<uint32_t, lane_count> pixels_;
  uint32_t any_features_ = 0;
};

namespace {

using Corners = Batch::Corners;

template <size_t Count>
HWY_INLINE void write_rows(TriangleRecord* records,
                           std::array<glm::vec4, Count> TriangleRecord::* field, size_t index,
                           const Vec4& lanes) {
  const SpilledRows rows(lanes);
  HWY_UNROLL(16)
  for (size_t lane = 0; lane < lane_count; ++lane)
    store_row(rows[lane], &(records[lane].*field)[index]);
}

/// Gives lines and points the corners that they lack, one pixel aside and with the first one's
/// values.
HWY_INLINE void widen_strokes(const Corners& corners, std::array<Vec3, 3>& points) {
  points[1].x += select(corners.have(feature_points), points[0].z, 0);
  const Vec2 way = Vec2(points[1]) * points[0].z - Vec2(points[0]) * points[1].z;
  const Vec2 aside = Vec2(-way.y, way.x) * (points[0].z / max(abs(way.x), abs(way.y)));
  points[2] =
      select(corners.have(feature_points | feature_lines), points[2] + Vec3(aside, 0), points[2]);
}

/// Writes the planes of the barycentric weights, and returns a number that is positive where the
/// triangle runs clockwise. The corners are homogeneous, so one behind the eye needs no clipping
/// (Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates").
HWY_INLINE Float write_planes(TriangleRecord* records, const Corners& corners,
                              const PlacedView& view, glm::ivec2 tile_corner,
                              const std::array<Vec3, 3>& world) {
  // Measuring from a pixel of the triangle keeps the products precise for a tiny one.
  const Vec2 pixel = corners.pixels();
  const glm::vec2 half = glm::vec2(view.size()) * 0.5F;
  const Vec2 shift = (half - glm::vec2(tile_corner)) - pixel;
  std::array<Vec3, 3> points;
  HWY_UNROLL(3) for (size_t i = 0; i < 3; ++i) {
    const Vec4 clip = view.data.clip_from_world * Vec4(world[i], 1);
    points[i] = Vec3(Vec2(clip) * half + shift * clip.w, clip.w);
  }
  const Float scale = 1 / max(abs(points[0].z), max(abs(points[1].z), abs(points[2].z)));
  for (Vec3& point : points) point *= scale;
  if (corners.any_has(feature_points | feature_lines)) widen_strokes(corners, points);

  const Vec3 second = cross(points[2] - points[0], points[0]);
  const Vec3 third = cross(points[0], points[1] - points[0]);
  const Vec3 sum = cross(points[1] - points[0], points[2] - points[0]);
  const std::array planes{second, third, sum};
  const glm::vec3 forward = view.forward();
  HWY_UNROLL(3) for (size_t i = 0; i < 3; ++i) {
    const Vec3& plane = planes[i];
    write_rows(records, &TriangleRecord::planes, i,
               {plane.x, plane.y, plane.z - dot(Vec2(plane), pixel), dot(world[i], forward)});
  }
  return dot(sum, points[0]);
}

HWY_INLINE void copy_attributes(TriangleRecord* records, const Corners& corners) {
  for (size_t lane = 0; lane < lane_count; ++lane) {
    const DrawnCluster& drawn = corners.cluster(lane);
    const auto copy_uvs = [&](const Attribute& uvs,
                              std::array<glm::vec4, 2>& rows) __attribute__((always_inline)) {
      store_row(load_pairs(uvs[corners.vertex(lane, 0)], uvs[corners.vertex(lane, 1)]),
                rows.data());
      std::copy_n(uvs[corners.vertex(lane, 2)], 2, &rows[1].x);
    };
    if (corners.any_has(feature_uvs)) copy_uvs(drawn.geometry->uvs[0], records[lane].uvs);
    if (corners.any_has(feature_second_uvs))
      copy_uvs(drawn.geometry->uvs[1], records[lane].second_uvs);
    records[lane].uvs[1].z = std::bit_cast<float>(drawn.object->node);
    records[lane].normals[2].w = drawn.cluster->own.error;
    if (!corners.any_has(feature_vertex_colors)) continue;
    for (size_t i = 0; i < 3; ++i) {
      const Row color = load_row(drawn.geometry->colors[corners.vertex(lane, i)]);
      const Row limited = hn::Min(hn::Max(color, hn::Zero(RowTag())), hn::Set(RowTag(), 1));
      store_row(limited, &records[lane].colors[i]);
    }
  }
}

HWY_INLINE void write_frames(TriangleRecord* records, const Corners& corners, const Mat3& linear,
                             const std::array<Vec3, 3>& world, Float clockwise) {
  const Mat3 m = without_scale(linear);
  const std::array<Float, 3> ends{
      -clockwise * handedness(m),
      (length(linear[0]) + length(linear[1]) + length(linear[2])) * (1.0F / 3), 0};
  constexpr uint32_t is_flat = feature_flat_normals | feature_unlit;
  Vec3 face(0);
  if (corners.any_has(is_flat)) {
    const Mat3 edges = without_scale({world[1] - world[0], world[2] - world[0], Vec3(0)});
    face = unit(cross(edges[0], edges[1])) * select(clockwise > 0, -1.0F, 1.0F);
  }
  HWY_UNROLL(3) for (size_t i = 0; i < 3; ++i) {
    const Vec3 normal = turn_normal(m, corners.load3(&GeometryView::normals, i));
    write_rows(records, &TriangleRecord::normals, i,
               {select(corners.have(is_flat), face, normal), ends[i]});
  }
  if (!corners.any_has(feature_tangents)) return;
  HWY_UNROLL(3)
  for (size_t i = 0; i < 3; ++i)
    write_rows(records, &TriangleRecord::tangents, i,
               turn_tangent(m, corners.load4(&GeometryView::tangents, i)));
}

HWY_NOINLINE void write_ways_back(TriangleRecord* records, const Corners& corners,
                                  const SceneMirror& scene) {
  for (size_t lane = 0; lane < lane_count; ++lane) {
    const DrawnCluster& drawn = corners.cluster(lane);
    const MotionData* const found = scene.objects().motion_of(*drawn.object);
    records[lane].ways_back.fill(glm::vec4(0));
    if (found == nullptr) continue;
    const MotionData& motion = *found;
    const GeometryView& geometry = *drawn.geometry;
    const Attribute& earlier = scene.part_of(motion.object).geometry->has_earlier_pose
                                   ? geometry.earlier_positions
                                   : geometry.positions;
    for (size_t i = 0; i < 3; ++i) {
      const uint32_t vertex = corners.vertex(lane, i);
      records[lane].ways_back[i] = {
          motion.linear * (glm::make_vec3(earlier[vertex]) - geometry.origin) -
              drawn.object->linear *
                  (glm::make_vec3(geometry.positions[vertex]) - geometry.origin) +
              motion.way_back,
          0};
    }
  }
}

}  // namespace

void Batch::start(const DrawnView& drawn, glm::ivec2 corner, Needs needs,
                  const SceneMirror* scene) {
  if (sample_count_ > 0) known_.fill({});  // An error has left it unsorted.
  drawn_ = &drawn;
  scene_ = scene;
  corner_ = corner;
  needs_ = needs;
  triangle_count_ = sample_count_ = 0;
}

HWY_FLATTEN void Batch::fill_records(size_t first) {
  const Corners corners(*this, first);
  const ViewData& view = drawn_->view.data;
  const Mat3 linear(Vec3(corners.of_object(0)), Vec3(corners.of_object(sizeof(glm::vec3))),
                    Vec3(corners.of_object(2 * sizeof(glm::vec3))));
  const Vec3 translation =
      (Vec3(corners.of_object(offsetof(ObjectData, translation_high))) - view.origin_high) +
      (Vec3(corners.of_object(offsetof(ObjectData, translation_low))) - view.origin_low);
  const Vec3 origin = corners.origins();
  std::array<Vec3, 3> world;
  HWY_UNROLL(3)
  for (size_t i = 0; i < 3; ++i)
    world[i] = linear * (corners.load3(&GeometryView::positions, i) - origin) + translation;

  TriangleRecord* records = &records_[first];
  const Float clockwise = write_planes(records, corners, drawn_->view, corner_, world);
  if (needs_ == Needs::shading || needs_ == Needs::shading_and_motion) {
    // Lines and points have no back.
    const Float of_front = -handedness(without_scale(linear));
    write_frames(records, corners, linear, world,
                 select(corners.have(feature_points | feature_lines), of_front, clockwise));
  }
  if (needs_ >= Needs::motion) write_ways_back(records, corners, *scene_);
  copy_attributes(records, corners);
}

void Batch::find_runs() {
  runs_.clear();
  run_numbers_.erase(run_numbers_.begin(), run_numbers_.end());
  std::pair<const DrawStyle*, uint32_t> last_key;
  uint16_t run = 0;
  for (size_t i = 0; i < triangle_count_; ++i) {
    const DrawnCluster& drawn = drawn_->clusters[cluster_of(triangles_[i].id)];
    const std::pair key(drawn.style, drawn.object->material);
    if (std::exchange(last_key, key) != key) {
      const auto [found, is_new] = run_numbers_.try_emplace(key, runs_.size());
      if (is_new) runs_.push_back({key.first, key.second});
      run = found->second;
    }
    run_of_[i] = run;
    known_[place_of(triangles_[i].id)].id = 0;
  }
}

std::span<const MaterialRun> Batch::sort() {
  find_runs();
  for (size_t first = 0; first < triangle_count_; first += lane_count) fill_records(first);

  const std::span<const uint32_t> added(added_.data(), sample_count_);
  const auto run_of = [&](uint32_t word) { return run_of_[word >> SampleGroup::record_shift]; };
  // Neighbours mostly share a material, so whole stretches are counted and moved at once.
  const auto for_each_stretch = [&](const auto& visit) {
    for (size_t first = 0, end = 0; first < added.size(); first = end) {
      const uint16_t run = run_of(added[first]);
      if (runs_.size() == 1) end = added.size();
      while (end < added.size() && run_of(added[end]) == run) ++end;
      visit(runs_[run], first, end);
    }
  };
  for_each_stretch([](MaterialRun& run, size_t first, size_t end) { run.count += end - first; });
  uint32_t next = 0;
  for (MaterialRun& run : runs_) {
    run.first = next;
    next += std::exchange(run.count, 0) + lane_count;
  }
  for_each_stretch([&](MaterialRun& run, size_t first, size_t end) {
    // Whole groups are written. What passes the stretch is written over, or lies in the padding.
    for (size_t i = first, to = run.first + run.count; i < end; i += lane_count, to += lane_count) {
      const hn::Rebind<uint16_t, IntTag> narrow;
      Uint::load(&added_[i]).store(&sorted_[to]);
      hn::StoreU(hn::Iota(narrow, 0) + hn::Set(narrow, static_cast<uint16_t>(i)), narrow,
                 &numbers_[to]);
    }
    run.count += end - first;
  });
  for (const MaterialRun& run : runs_)
    Uint(sorted_[run.first + run.count - 1]).store(&sorted_[run.first + run.count]);
  triangle_count_ = sample_count_ = 0;
  return runs_;
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
