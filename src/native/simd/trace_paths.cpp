#include "native/simd/entry_points.hpp"
#include "native/simd/path_pool.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

using PathList = std::vector<StoredPath*>;

struct PathPool {
  // Enough to fill the lanes of most materials, and few enough to stay in the cache.
  std::array<StoredPath, 1024> paths;
  std::vector<PathList> by_material;  // Two for each: from outside, and from within its volume.
};

/// A wavefront path tracer for one thread. In each round it traces a ray for every path, one at a
/// time, and then shades the hits in lanes, material by material. No path depends on which others
/// are with it.
class Wavefront {
 public:
  HWY_INLINE explicit Wavefront(const PathJob& job)
      : job_(job), shader_(job), size_(job.means.size()) {
    pool_.by_material.resize(2 * job.scene.materials().size());
    for (StoredPath& path : pool_.paths) free_.push_back(&path);
  }

  HWY_INLINE void run() {
    while (start_paths() || !live_.empty()) {
      for (StoredPath* path : live_) trace(*path);
      live_.clear();
      for (const size_t queue : waiting_)
        drain(pool_.by_material[queue],
              [&](const PathLanes& lanes) { shade_hits(lanes, queue % 2 == 1); });
      waiting_.clear();
      drain(escaped_, [&](const PathLanes& lanes) { shade_misses(lanes); });
      drain(ended_, [&](const PathLanes& lanes) { finish(lanes); });
    }
  }

 private:
  static constexpr uint32_t square_side = 8;

  template <class Work>
  HWY_INLINE void drain(PathList& list, const Work& work) {
    for (size_t first = 0; first < list.size(); first += lane_count) {
      const PathLanes lanes{std::span(list).subspan(first)};
      shader_.used_lanes = lanes.count;
      work(lanes);
    }
    list.clear();
  }

  /// Returns whether there may be more pixels.
  HWY_INLINE bool start_paths() {
    const glm::uvec2 squares = (size_ + (square_side - 1)) / square_side;
    while (has_pixels_ && free_.size() >= size_t{square_side} * square_side) {
      const uint32_t square = job_.next_square++;
      has_pixels_ = square < squares.x * squares.y;
      for (uint32_t i = 0; has_pixels_ && i < square_side * square_side; i += lane_count) {
        const Uint number = Uint(lane_numbers()) + i;
        start((number & (square_side - 1)) + square % squares.x * square_side,
              (number >> std::countr_zero(square_side)) + square / squares.x * square_side);
      }
    }
    return has_pixels_;
  }

  HWY_NOINLINE HWY_FLATTEN void start(Uint x, Uint y) {
    Bool wanted = x < size_.x && y < size_.y;
    // The plane's padding stands in for pixels beyond it, since other threads write all the rest.
    const Uint index = select(wanted, y * size_.x + x, size_.x * size_.y);
    const PathSettings& settings = shader_.settings;
    Float earlier_paths = settings.earlier_samples;
    if (settings.earlier_samples > 0 && settings.tolerance > 0) {
      const PathMeans means = load_means(job_.means.row(0), index);
      wanted = wanted && !has_settled(means, settings.earlier_samples, settings.tolerance);
      earlier_paths = means.count;
    }
    if (!in_any_lane(wanted)) return;
    const PathLanes lanes{std::span(free_).last(lane_count)};
    free_.resize(free_.size() - lane_count);
    const Vec2 place = shader_.start_sample(x, y, earlier_paths);
    lanes.store_path(shader_.start_path(place), 0, earlier_paths);
    lanes.store(&StoredPath::sample,
                {place.x, place.y, uintBitsToFloat(shader_.sequence_seed), uintBitsToFloat(index)});
    lanes.store(&StoredPath::albedo_and_coverage, Vec4(0));
    lanes.store(&StoredPath::normal_and_distance, Vec4(0));
    sort_out(lanes, wanted, live_, free_);
  }

  HWY_INLINE static void sort_out(const PathLanes& lanes, Bool condition, PathList& where_true,
                                  PathList& others) {
    const uint32_t bits = condition.bits();
    for (size_t lane = 0; lane < lanes.count; ++lane)
      ((bits >> lane & 1) != 0 ? where_true : others).push_back(lanes.paths[lane]);
  }

  /// A surface that is only partly there stops that share of the samples.
  HWY_NOINLINE bool stops(const StoredPath& path, const RayHit& hit) const {
    const float passing = share_passing(job_, hit, false, false).x;
    if (passing == 0 || passing == 1) return passing == 0;
    const Uint seed =
        hash(hash(std::bit_cast<uint32_t>(path.sample.z), static_cast<uint32_t>(path.progress.z)),
             hit.object->data->node);
    return in_any_lane(
        sobol_pair(static_cast<uint32_t>(path.progress.w), hash(seed, hit.triangle)).x >= passing);
  }

  HWY_INLINE void trace(StoredPath& path) {
    const std::optional<RayHit> hit = job_.scene.find_hit(
        {path.origin_and_far, path.origin_and_far.w, path.direction_and_density},
        path.progress.y == 0 ? Culled::backs : Culled::none,
        [&](const RayHit& met) { return stops(path, met); });
    if (!hit) return escaped_.push_back(&path);
    path.hit = *hit;
    __builtin_prefetch(&hit->object->mesh->corners[hit->triangle]);
    constexpr uint32_t solid_glass = feature_volume | feature_transmission;
    const bool is_within = (hit->object->features & solid_glass) == solid_glass && !hit->is_front;
    const size_t queue = 2 * hit->object->material + (is_within ? 1 : 0);
    if (pool_.by_material[queue].empty()) waiting_.push_back(queue);
    pool_.by_material[queue].push_back(&path);
  }

  HWY_NOINLINE HWY_FLATTEN void shade_hits(const PathLanes& lanes, bool is_within) {
    HitLanes hits;
    std::array<float, lane_count> distances;
    for (size_t lane = 0; lane < lane_count; ++lane) {
      hits[lane] = &lanes.paths[lane]->hit;
      distances[lane] = hits[lane]->distance;
    }
    const Float distance = Float::load(distances.data());
    const Vec4 sample = lanes.load(&StoredPath::sample);
    const Vec4 progress = lanes.load(&StoredPath::progress);
    const Float steps = progress.z;
    shader_.sequence_index = Uint(progress.w);
    shader_.sequence_seed = hash(floatBitsToUint(sample.z), Uint(steps));

    PathShader::Path path = lanes.load_path();
    shader_.travel(path, distance);
    const auto [albedo, normal, gloss] =
        shader_.visit(path, load_hits(shader_, job_, hits, path.cone.x), is_within);
    lanes.store_path(path, steps + 1, progress.w);
    if (in_any_lane(steps == 0)) {
      const auto note = [&](PathLanes::Field field, const Vec4& values)
                            __attribute__((always_inline)) {
                              lanes.store(field, select(steps == 0, values, lanes.load(field)));
                            };
      note(&StoredPath::albedo_and_coverage, {albedo, 1 + min(gloss, 0.9F)});
      note(&StoredPath::normal_and_distance,
           {normal, shader_.distance_of_first_hit(Vec2(sample), distance)});
    }
    sort_out(lanes, max_of(path.throughput) > 0 && steps < shader_.settings.bounces + most_panes,
             live_, ended_);
  }

  HWY_NOINLINE HWY_FLATTEN void shade_misses(const PathLanes& lanes) {
    PathShader::Path path = lanes.load_path();
    const Float alpha = shader_.add_environment(path);
    lanes.store(&StoredPath::light_and_alpha, {path.light, alpha});
    ended_.insert(ended_.end(), lanes.paths.begin(), lanes.paths.begin() + lanes.count);
  }

  HWY_NOINLINE HWY_FLATTEN void finish(const PathLanes& lanes) {
    const Vec4 light = lanes.load(&StoredPath::light_and_alpha);
    const Vec4 albedo = lanes.load(&StoredPath::albedo_and_coverage);
    const Vec4 sample = lanes.load(&StoredPath::sample);
    PathMeans found = unpack_means({storable(Vec3(light)), light.w}, albedo,
                                   lanes.load(&StoredPath::normal_and_distance),
                                   {floor(albedo.w), 0, 0, fract(albedo.w)});
    if (shader_.plan.options.shadows.ground) {
      shader_.sequence_index = Uint(lanes.load(&StoredPath::progress).w);
      shader_.sequence_seed = floatBitsToUint(sample.z);
      shader_.add_ground(found, Vec2(sample));
    }
    const Uint indices = floatBitsToUint(sample.w);
    const PathMeans sum = with_path(shader_.settings.earlier_samples > 0
                                        ? load_means(job_.means.row(0), indices)
                                        : unpack_means(Vec4(0), Vec4(0), Vec4(0), Vec4(0)),
                                    found);
    const std::array rows{SpilledRows(sum.light), SpilledRows({sum.albedo, sum.square}),
                          SpilledRows({sum.normal, sum.distance}),
                          SpilledRows(shares_and_count_of(sum))};
    const Spilled pixels(indices);
    for (size_t lane = 0; lane < lanes.count; ++lane) {
      for (size_t i = 0; i < rows.size(); ++i)
        store_row(rows[i][lane], &job_.means.row(0)[pixels[lane]].light + i);
      free_.push_back(lanes.paths[lane]);
    }
  }

  const PathJob& job_;
  PathShader shader_;
  glm::uvec2 size_;
  PathPool& pool_ = scratch<PathPool>();
  bool has_pixels_ = true;
  PathList free_;
  PathList live_;
  std::vector<size_t> waiting_;  // Those of `by_material` that hold any.
  PathList escaped_;
  PathList ended_;
};

}  // namespace

void trace_paths(const PathJob& job) { Wavefront(job).run(); }

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
