#pragma once

#include "native/simd/path_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// A path between its steps, in rows that lanes can load.
struct StoredPath {
  glm::vec4 origin_and_far;
  glm::vec4 direction_and_density;
  glm::vec4 throughput_and_roughness;
  glm::vec4 light_and_alpha;
  glm::vec4 scattered_at_and_width;
  glm::vec4 absorption_and_spread;
  glm::vec4
      progress;  ///< Its channel, its bounces, its steps, and the paths that its pixel had before.
  glm::vec4
      sample;  ///< Its place in the picture, and the bits of its seed and of its pixel's index.
  glm::vec4 albedo_and_coverage;  ///< The gloss is the fraction of the coverage.
  glm::vec4 normal_and_distance;
  RayHit hit;
};

/// Some stored paths, one in each lane. Lanes past `count` repeat the last.
class PathLanes {
 public:
  using Field = glm::vec4 StoredPath::*;

  HWY_INLINE explicit PathLanes(std::span<StoredPath* const> some)
      : count(std::min<size_t>(some.size(), lane_count)) {
    for (size_t lane = 0; lane < lane_count; ++lane) paths[lane] = some[std::min(lane, count - 1)];
  }

  HWY_INLINE Vec4 load(Field field) const {
    return load_rows([&](size_t lane) __attribute__((always_inline)) {
      return load_row(&(paths[lane]->*field));
    });
  }

  HWY_INLINE void store(Field field, const Vec4& values) const {
    const SpilledRows rows(values);
    // From the last, so that a lane which only repeats another is written over.
    HWY_UNROLL(16)
    for (size_t lane = lane_count; lane-- > 0;) store_row(rows[lane], &(paths[lane]->*field));
  }

  HWY_INLINE PathShader::Path load_path() const {
    const Vec4 origin = load(&StoredPath::origin_and_far);
    const Vec4 direction = load(&StoredPath::direction_and_density);
    const Vec4 throughput = load(&StoredPath::throughput_and_roughness);
    const Vec4 scattered_at = load(&StoredPath::scattered_at_and_width);
    const Vec4 absorption = load(&StoredPath::absorption_and_spread);
    const Vec4 progress = load(&StoredPath::progress);
    return {.ray = {Vec3(origin), Vec3(direction), origin.w},
            .throughput = Vec3(throughput),
            .light = Vec3(load(&StoredPath::light_and_alpha)),
            .scattered_at = Vec3(scattered_at),
            .density = direction.w,
            .cone = {scattered_at.w, absorption.w},
            .least_roughness = throughput.w,
            .absorption = Vec3(absorption),
            .channel = progress.x,
            .bounces = progress.y};
  }

  HWY_INLINE void store_path(const PathShader::Path& path, Float steps, Float earlier_paths) const {
    store(&StoredPath::origin_and_far, {path.ray.origin, path.ray.far});
    store(&StoredPath::direction_and_density, {path.ray.direction, path.density});
    store(&StoredPath::throughput_and_roughness, {path.throughput, path.least_roughness});
    store(&StoredPath::light_and_alpha, {path.light, 1});
    store(&StoredPath::scattered_at_and_width, {path.scattered_at, path.cone.x});
    store(&StoredPath::absorption_and_spread, {path.absorption, path.cone.y});
    store(&StoredPath::progress, {path.channel, path.bounces, steps, earlier_paths});
  }

  size_t count;
  std::array<StoredPath*, lane_count> paths;
};

HWY_INLINE PathMeans load_means(const StoredMeans* means, Uint indices) {
  const Spilled rows(indices * 4U);
  const glm::vec4* first = &means->light;
  return unpack_means(load_rows(first, rows), load_rows(first + 1, rows),
                      load_rows(first + 2, rows), load_rows(first + 3, rows));
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
