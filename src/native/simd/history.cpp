#include "native/simd/entry_points.hpp"
#include "native/simd/formulas.hpp"
#include "native/simd/sampling.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

struct HistoryBlender : InView {
  HWY_INLINE Vec4 read_earlier_light(const Vec2& place) const {
    return sample_light(job.earlier->light, place * (1.0F / glm::vec2(view.resolution)));
  }
  HWY_INLINE Float read_earlier_distance(const Vec2& place) const {
    return nearest_in(job.earlier->distances, place);
  }

#include "shading/history.h"

  /// An edge moves with what is in front, so a pixel goes by its nearest neighbour. Returns that
  /// one's centre and its distance.
  HWY_INLINE Vec3 find_nearest(const Vec2& pixel) const {
    Vec3 nearest(pixel, nearest_in(job.distances, pixel));
    for (const glm::vec2 step :
         {glm::vec2(1, -1), glm::vec2(-1, 1), glm::vec2(1, 1), glm::vec2(-1, -1)}) {
      const Vec2 place = min(max(pixel + step, 0.5F), glm::vec2(view.resolution) - 0.5F);
      const Float distance = nearest_in(job.distances, place);
      nearest = select(distance < nearest.z, Vec3(place, distance), nearest);
    }
    return nearest;
  }

  /// The least and the most of the light in the 3×3 pixels around those from (x, y) on.
  HWY_INLINE std::pair<Vec4, Vec4> bounds_around(int x, int y) const {
    std::array<Row, lane_count + 2> low;
    std::array<Row, lane_count + 2> high;
    const std::array rows{&job.light.at(0, y - 1), &job.light.at(0, y), &job.light.at(0, y + 1)};
    for (int i = 0; i < lane_count + 2; ++i) {
      const int column = std::clamp<int>(x + i - 1, 0, static_cast<int>(view.resolution.x) - 1);
      const std::array three{load_row(rows[0] + column), load_row(rows[1] + column),
                             load_row(rows[2] + column)};
      low[i] = hn::Min(three[0], hn::Min(three[1], three[2]));
      high[i] = hn::Max(three[0], hn::Max(three[1], three[2]));
    }
    return {load_rows([&](int i) { return hn::Min(low[i], hn::Min(low[i + 1], low[i + 2])); }),
            load_rows([&](int i) { return hn::Max(high[i], hn::Max(high[i + 1], high[i + 2])); })};
  }

  HWY_INLINE Vec4 follow(uint32_t x, uint32_t y, const Vec4& current, const Vec3& nearest) {
    Vec3 way_back(0);
    if (job.ways_back != nullptr) {
      const Uint column = min(Uint(nearest.x), view.resolution.x - 1);
      way_back = Vec3(
          load_rows(job.ways_back->row(0), Spilled(Uint(nearest.y) * view.resolution.x + column)));
    }
    Vec2 place = pixels_in_row(x, y);
    const Bool was_seen = find_earlier_place(reprojection, job.plan.sample.jitter, Vec2(nearest),
                                             nearest.z, way_back, place);
    if (!in_any_lane(was_seen)) return current;
    const auto [low, high] = bounds_around(static_cast<int>(x), static_cast<int>(y));
    return select(was_seen, blend_moving(current, low, high, place, job.plan.history_weight()),
                  current);
  }

  const HistoryJob& job;
  Reprojection reprojection;
};

}  // namespace

HWY_FLATTEN void blend_history(const HistoryJob& job, uint32_t y) {
  const Plan& plan = job.plan;
  HistoryBlender blender{
      {plan.jittered_view.data},
      job,
      reproject(plan.view, job.earlier != nullptr ? job.earlier->view : plan.view)};
  const uint32_t width = plan.view.size().x;
  for (uint32_t x = 0; x < width; x += lane_count) {
    const Vec3 nearest = blender.find_nearest(pixels_in_row(x, y));
    Vec4 light = load_rows(job.light.row(y) + x);
    if (job.earlier != nullptr) {
      light = plan.sample.mode == history_add ? mix(load_rows(job.earlier->light.row(y) + x), light,
                                                    Float(plan.history_weight()))
                                              : blender.follow(x, y, light, nearest);
    }
    SpilledRows(light).store(job.next.light.row(y) + x, lanes_before(x, width));
    std::copy_n(Spilled(nearest.z).values.data(), lanes_before(x, width),
                job.next.distances.row(y) + x);
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
