#include "native/simd/entry_points.hpp"
#include "native/simd/formulas.hpp"
#include "native/simd/sampling.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

struct OcclusionFinder : InView {
  HWY_INLINE Float distance_of(const Vec2& pixel) const { return nearest_in(job.distances, pixel); }
  HWY_INLINE Uvec4 read_node(Uint index) const {
    return Uvec4(load_rows(job.occlusion.volume->nodes().data(), Spilled(index)));
  }
  HWY_INLINE Float read_shadow_depth(uint entry, const Vec2& uv) const {
    const Plane<float>& map = *job.shadows.depths[entry];
    return nearest_in(map, uv * map.size().x);
  }

#include "shading/source_shadows.h"
#include "shading/volume.h"

  /// Returns `Occlusion::shadow`.
  HWY_NOINLINE HWY_FLATTEN Float find_shadow(const Vec3& position, const Vec3& normal, Float lift,
                                             const Vec2& random, Bool is_there) {
    Float blocked = 0;
    Float total = 1e-30F;
    for (const SourceData& source : job.occlusion.sources) {
      const auto maps =
          std::span(job.shadows.maps).subspan(source.first_shadow, source.shadow_count);
      const Float cosine = dot(normal, source.direction);
      const Float weight = source_weight(source, cosine);
      total += weight;
      for_each_distinct(
          choose_cascade(maps, position), is_there && cosine > 0, [&](uint32_t map, Bool lanes) {
            blocked += select(
                lanes && is_blocked(source, maps[map], position, normal, lift, random), weight, 0);
          });
    }
    return blocked / total;
  }

  HWY_NOINLINE HWY_FLATTEN Occlusion find(const Vec2& pixel, Float distance) {
    Occlusion occlusion = unoccluded();
    const Bool is_there = distance < endless;
    if (!in_any_lane(is_there)) return occlusion;
    const Vec3 position = point_at(pixel, distance);
    const Vec3 normal = normal_from_distances(pixel, position);
    const Float texel = pixel_width(distance);
    for (uint i = 0; i < samples_per_texel; ++i) {
      const Vec2 random = lattice_sample(pixel, i, spread_point(job.plan.sample.number));
      if (job.occlusion.has_horizons)
        occlusion.blocked +=
            find_blocked(pixel, position, normal, texel, job.occlusion.radius, random);
      occlusion.shadow += find_shadow(position, normal, texel, random, is_there);
    }
    return scaled({select(is_there, occlusion.blocked, Vec4(0)), occlusion.shadow, 0, Vec3(0)},
                  1.0F / samples_per_texel);
  }

  const OcclusionJob& job;
  VolumeShape volume;
};

HWY_INLINE void store_texels(const OcclusionTexel& texels, glm::uvec2* out, size_t count) {
  const Spilled first(texels.first);
  const Spilled second(texels.second);
  for (size_t lane = 0; lane < count; ++lane) out[lane] = {first[lane], second[lane]};
}

/// From (x, y) on, clamped to the plane.
HWY_INLINE OcclusionTexel load_texels(const Plane<glm::uvec2>& plane, int x, int y) {
  const glm::ivec2 last = glm::ivec2(plane.size()) - 1;
  const Spilled columns(Uint(clamp(lane_numbers() + x, 0, last.x)));
  const glm::uvec2* row = plane.row(std::clamp(y, 0, last.y));
  const Vec4 loaded = load_rows(row, columns);
  return {floatBitsToUint(loaded.x), floatBitsToUint(loaded.y)};
}

}  // namespace

void find_distances(const OcclusionJob& job, uint32_t y) {
  InView in{job.occlusion.view.data};
  const uint32_t width = in.view.resolution.x;
  for (uint32_t x = 0; x < width; x += lane_count) {
    // Other threads write the next row, so lanes past this one's end must not be read.
    std::array<float, lane_count> values{};
    std::copy_n(job.distances.row(y) + x, lanes_before(x, width), values.data());
    const Float depth = Float::load(values.data());
    Float distance = select(depth > 0, in.distance_at(depth), endless);
    if (job.plan.options.shadows.ground)
      distance =
          min(distance, in.distance_to_level(pixels_in_row(x, y), job.plan.ground_above_camera()));
    std::copy_n(Spilled(distance).values.data(), lanes_before(x, width), job.distances.row(y) + x);
  }
}

void find_occlusion_in_row(const OcclusionJob& job, uint32_t y, Plane<glm::uvec2>& noisy) {
  OcclusionFinder finder{{job.occlusion.view.data}, job, {}};
  const uint32_t width = noisy.size().x;
  for (uint32_t x = 0; x < width; x += lane_count) {
    const Float distance =
        select(first_lanes(width - x), Float::load(job.distances.row(y) + x), endless);
    store_texels(pack_occlusion(distance, finder.find(pixels_in_row(x, y), distance)),
                 noisy.row(y) + x, lanes_before(x, width));
  }
}

HWY_FLATTEN void blur_occlusion_in_row(const OcclusionJob& job, const Plane<glm::uvec2>& noisy,
                                       glm::ivec2 way, uint32_t y, Plane<glm::uvec2>& blurred) {
  InView in{job.occlusion.view.data};
  const uint32_t width = noisy.size().x;
  for (uint32_t x = 0; x < width; x += lane_count) {
    OcclusionTexel texels[5];
    HWY_UNROLL(5) for (int i = 0; i < 5; ++i) {
      const glm::ivec2 place = glm::ivec2(x, y) + way * (i - 2);
      texels[i] = load_texels(noisy, place.x, place.y);
    }
    store_texels(blur_occlusion(texels, in.pixel_width(distance_in(texels[2]))), blurred.row(y) + x,
                 lanes_before(x, width));
  }
}

HWY_FLATTEN void add_volume(const OcclusionJob& job, const Plane<glm::uvec2>& blurred, uint32_t y,
                            LightPlane& joined) {
  OcclusionFinder finder{{job.occlusion.view.data}, job, job.occlusion.volume_shape};
  const uint32_t width = blurred.size().x;
  for (uint32_t x = 0; x < width; x += lane_count) {
    const OcclusionTexel texel = load_texels(blurred, static_cast<int>(x), static_cast<int>(y));
    const Occlusion occlusion = finder.with_volume(texel, pixels_in_row(x, y));
    const auto [first, second] = pack_occlusion(distance_in(texel), occlusion);
    const auto [third, fourth] = pack_bounce(occlusion);
    SpilledRows({uintBitsToFloat(first), uintBitsToFloat(second), uintBitsToFloat(third),
                 uintBitsToFloat(fourth)})
        .store(joined.row(y) + x, lanes_before(x, width));
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
