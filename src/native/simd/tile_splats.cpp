#include "native/simd/tile_splats.hpp"

#include "diorama/srgb.hpp"
#include "native/simd/entry_points.hpp"
#include "native/simd/formulas.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// What less than this passes is hidden.
constexpr float least_passing = 1.0F / 512;
/// A group of lanes covers four columns of this many rows.
constexpr int stamp_height = lane_count / 4;

/// Calls `visit` with a tile's splats, nearest first, until it returns false.
template <class Visit>
HWY_INLINE void for_each_splat(const BinnedSplats& splats, size_t tile, const Visit& visit) {
  constexpr uint32_t look_ahead = 12;
  for (const BinnedSplats::Run& run : splats.runs) {
    const uint32_t end = run.starts[tile + 1];
    for (uint32_t i = run.starts[tile]; i < end; ++i) {
      const ProjectedSplat& later =
          splats.projected[run.numbers[std::min(i + look_ahead, end - 1)]];
      __builtin_prefetch(&later.place);
      __builtin_prefetch(&later.node_id);
      if (!visit(splats.projected[run.numbers[i]])) return;
    }
  }
}

/// Calls `visit(x, y, alpha)` for the stamps of a tile that the splat may reach and that are
/// `wanted`.
template <class Wanted, class Visit>
HWY_INLINE void scan_splat(const ProjectedSplat& splat, glm::ivec2 corner, const Wanted& wanted,
                           const Visit& visit) {
  const glm::vec2 center = glm::vec2(splat.place) - glm::vec2(corner) - 0.5F;
  const glm::vec2 long_axis(splat.shape);
  const glm::vec2 short_axis(-long_axis.y, long_axis.x);
  const glm::vec2 along = long_axis * splat.shape.z;
  const glm::vec2 across = short_axis * splat.shape.w;
  const glm::vec2 reach =
      glm::sqrt(along * along + across * across) * hn::GetLane(splat_reach(splat.place.w).v);
  const glm::ivec2 low = glm::clamp(center - reach + 1.0F, 0.0F, float{tile_side});
  const glm::ivec2 end = glm::clamp(center + reach + 1.0F, 0.0F, float{tile_side});

  const glm::vec2 to_along = long_axis / splat.shape.z;
  const glm::vec2 to_across = short_axis / splat.shape.w;
  const Vec2 in_stamp = Vec2(Float(lane_numbers() & 3), Float(lane_numbers() >> 2)) - center;
  const Vec2 at_corner(dot(in_stamp, to_along), dot(in_stamp, to_across));
  for (int y = low.y & -stamp_height; y < end.y; y += stamp_height) {
    const Vec2 at_row = at_corner + Vec2(to_along.y, to_across.y) * y;
    for (int x = low.x & -4; x < end.x; x += 4) {
      if (wanted(x, y))
        visit(x, y, splat_alpha(at_row + Vec2(to_along.x, to_across.x) * x, splat.place.w));
    }
  }
}

}  // namespace

void TileSplats::Layer::clear() {
  for (Channel* channel : {&red, &green, &blue}) channel->fill(0);
  passing.fill(1);
}

HWY_INLINE void TileSplats::Layer::add(int place, const glm::vec3& color, Float alpha) {
  const Float passed = Float::load(&passing[place]);
  const Float weight = passed * alpha;
  (Float::load(&red[place]) + weight * color.r).store(&red[place]);
  (Float::load(&green[place]) + weight * color.g).store(&green[place]);
  (Float::load(&blue[place]) + weight * color.b).store(&blue[place]);
  (passed - weight).store(&passing[place]);
}

void TileSplats::find_limits(const ShadingJob& job, size_t tile, const TileLayers& layers) {
  const int samples = job.buffer.samples();
  const bool has_depths = job.buffer.is_touched(tile);
  const bool all_join_light = job.lighting.plan.splats->all_join_light;
  const glm::ivec2 extent = job.buffer.grid().extent(tile);
  for (int pixel = 0; pixel < tile_pixels; ++pixel) {
    const int place = place_in_tile(pixel % tile_side, pixel / tile_side);
    nearest_[place] = farthest_[place] = 0;
    if (has_depths) {
      const auto [least, most] =
          std::ranges::minmax(std::span(job.buffer.depths(tile) + samples * place, samples));
      farthest_[place] = least;
      nearest_[place] = std::max(most, layers.nearest_depth(pixel));
    }
    if (all_join_light) nearest_[place] = 1;
    if (pixel % tile_side >= extent.x || pixel / tile_side >= extent.y) front_.passing[place] = 0;
  }
}

bool TileSplats::is_covered() const {
  for (int place = 0; place < tile_pixels; place += lane_count) {
    if (in_any_lane(Float::load(&front_.passing[place]) > least_passing)) return false;
  }
  return true;
}

HWY_FLATTEN bool TileSplats::add_splats(const ShadingJob& job, size_t tile) {
  constexpr size_t splats_between_checks = 256;
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  const auto is_open = [&](int x, int y) __attribute__((always_inline)) {
    const int place = place_in_tile(x, y);
    return in_any_lane(
        Float::load(&front_.passing[place]) * Float::load(&behind_.passing[place]) >
            least_passing ||
        (Float::load(&front_.passing[place]) > least_passing && Float::load(&nearest_[place]) < 1));
  };
  bool has_behind = false;
  size_t count = 0;
  for_each_splat(
      *job.splats, tile, [&](const ProjectedSplat& splat) __attribute__((always_inline)) {
        const float depth = splat.place.z;
        scan_splat(splat, corner, is_open,
                   [&](int x, int y, Float alpha) __attribute__((always_inline)) {
                     const int place = place_in_tile(x, y);
                     const Bool is_in_front = Float::load(&nearest_[place]) < depth;
                     front_.add(place, splat.color, select(is_in_front, alpha, 0));
                     const Bool is_between = !is_in_front && Float::load(&farthest_[place]) < depth;
                     if (!in_any_lane(is_between)) return;
                     behind_.add(place, splat.color, select(is_between, alpha, 0));
                     has_behind = true;
                   });
        return ++count % splats_between_checks != 0 || !is_covered();
      });
  return has_behind;
}

bool TileSplats::blend(const ShadingJob& job, size_t tile, const TileLayers& layers) {
  front_.clear();
  behind_.clear();
  find_limits(job, tile, layers);
  const bool has_behind = add_splats(job, tile);
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  for (int y = 0; y < job.buffer.grid().extent(tile).y; ++y) {
    glm::vec4* const row = job.front_splats->row(corner.y + y) + corner.x;
    for (int x = 0; x < tile_side; ++x) row[x] = front_.at(place_in_tile(x, y));
  }
  return has_behind;
}

HWY_FLATTEN void TileSplats::join_light(const ShadingJob& job, size_t tile,
                                        glm::vec4* samples) const {
  const Plan& plan = job.lighting.plan;
  const TonePlan tones = plan_tones(plan.options, plan.output.format);
  InView in{job.drawn.view.data};
  const int count = job.buffer.samples();
  job.buffer.touch(tile);
  for (int y = 0; y < tile_side; y += stamp_height) {
    for (int x = 0; x < tile_side; x += 4) {
      const int place = place_in_tile(x, y);
      const auto load = [&](const Channel& channel)
                            __attribute__((always_inline)) { return Float::load(&channel[place]); };
      const Vec4 splats(load(behind_.red), load(behind_.green), load(behind_.blue),
                        1 - load(behind_.passing));
      const SpilledRows light(
          splats_as_light(splats, plan.splats->are_linear, tones.curve, tones.exposure));
      for (int sample = 0; sample < count; ++sample) {
        const Float depth =
            gather(job.buffer.depths(tile), (lane_numbers() + place) * count + sample);
        const Bool shows =
            Bool(plan.splats->all_join_light) ||
            is_among_the_farthest(in.inverse_distance(depth), in.inverse_distance(load(farthest_)));
        for (uint32_t left = (shows && splats.w > 0).bits(); left != 0; left &= left - 1) {
          const int lane = std::countr_zero(left);
          glm::vec4* const under =
              &samples[((y + lane / 4) * tile_side + x + lane % 4) * count + sample];
          store_row(
              light[lane] + load_row(under) * hn::Set(RowTag(), behind_.passing[place + lane]),
              under);
        }
      }
    }
  }
}

namespace {

HWY_NOINLINE void write_splat_labels(const SurfaceJob& job, const ProjectedSplat& splat,
                                     float distance, glm::uvec2 pixel) {
  const glm::uvec2 size = job.drawn.view.size();
  if (pixel.x >= size.x || pixel.y >= size.y) return;
  if (!job.silhouettes.by_id.empty()) job.silhouettes.mark(splat.node_id, pixel, 1);
  const DataPlanes& planes = job.planes;
  const size_t index = size_t{pixel.y} * size.x + pixel.x;
  if (planes.ids[index] != 0 && planes.depths[index] <= distance) return;
  planes.clear(index, 1);
  planes.depths[index] = distance;
  planes.normals[index] = -job.drawn.view.forward();
  planes.ids[index] = splat.node_id;
  if (planes.base_colors.empty()) return;
  const glm::vec3 color = glm::clamp(splat.color, 0.0F, 1.0F);
  planes.base_colors[index] = job.plan.splats.value().are_linear ? color : srgb_to_linear(color);
}

}  // namespace

HWY_FLATTEN void find_splat_surfaces(const SurfaceJob& job, size_t tile) {
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  const float least_alpha = job.plan.output.data.value().least_alpha;
  InView in{job.drawn.view.data};
  const auto everywhere = [](int /*x*/, int /*y*/) { return true; };
  for_each_splat(
      *job.splats, tile, [&](const ProjectedSplat& splat) __attribute__((always_inline)) {
        if (splat.place.w < least_alpha) return true;
        const float distance = hn::GetLane(in.distance_at(splat.place.z).v);
        scan_splat(splat, corner, everywhere,
                   [&](int x, int y, Float alpha) __attribute__((always_inline)) {
                     for (uint32_t left = (alpha > 0 && alpha >= least_alpha).bits(); left != 0;
                          left &= left - 1) {
                       const int lane = std::countr_zero(left);
                       write_splat_labels(job, splat, distance,
                                          corner + glm::ivec2(x + lane % 4, y + lane / 4));
                     }
                   });
        return true;
      });
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
