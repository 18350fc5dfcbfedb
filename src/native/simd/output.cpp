#include "native/simd/entry_points.hpp"
#include "native/simd/formulas.hpp"
#include "native/simd/sampling.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

HWY_INLINE Uint to_bytes(const Vec4& color) {
  const Vec4 levels = clamp(color, 0, 1) * 255;
  return Uint(rounded(levels.x) | rounded(levels.y) << 8 | rounded(levels.z) << 16 |
              rounded(levels.w) << 24);
}

HWY_INLINE Vec4 finished(const ToneJob& job, Vec4 light, glm::uvec2 first) {
  if (job.bloom != nullptr) {
    const Vec4 scattered =
        sample_light(*job.bloom, pixels_in_row(first.x, first.y) / Vec2(job.size));
    light = {mix(Vec3(light), Vec3(scattered), Float(job.bloom_strength)), light.w};
  }
  light = {Vec3(light) * job.exposure, light.w};
  if (job.bloom != nullptr) light = with_room_for_glow(light);
  Vec4 covered = over_background(job.curve, light, job.background);
  if (job.splats != nullptr)
    covered =
        under_splats(covered, load_rows(job.splats->row(first.y) + first.x), job.splats_are_linear);
  if (job.overlay != nullptr) {
    const Vec4 overlay = load_rows(job.overlay->row(first.y) + first.x);
    covered = overlay + covered * (1 - overlay.w);
  }
  return as_stored(job.curve, covered);
}

}  // namespace

HWY_FLATTEN void map_tones(const ToneJob& job, const glm::vec4* light, glm::uvec2 first,
                           uint32_t count) {
  const size_t start = size_t{first.y} * job.size.x + first.x;
  for (uint32_t i = 0; i < count; i += lane_count) {
    const Vec4 color = finished(job, load_rows(light + i), first + glm::uvec2(i, 0));
    const size_t lanes = lanes_before(i, count);
    if (job.format == PixelFormat::rgba32f) {
      SpilledRows(color).store(reinterpret_cast<glm::vec4*>(job.pixels) + start + i, lanes);
      continue;
    }
    uint32_t* out = reinterpret_cast<uint32_t*>(job.pixels) + start + i;
    if (lanes == lane_count) {
      to_bytes(color).store(out);
    } else {
      std::copy_n(Spilled(to_bytes(color)).values.data(), lanes, out);
    }
  }
}

void draw_grid(const PlacedView& view, const GridData& grid, const Plane<float>& distances,
               uint32_t y, LightPlane& overlay) {
  InView in{view.data};
  const auto meet = [&](const Vec2& pixel) {
    const Vec3 start = in.point_at(pixel, 0);
    const Vec3 ray = in.ray_through(pixel);
    const Float distance = (grid.origin.y - start.y) / ray.y;
    return Vec3(start.x + ray.x * distance, start.z + ray.z * distance, distance);
  };
  for (uint32_t x = 0; x < view.size().x; x += lane_count) {
    const Vec2 pixel = pixels_in_row(x, y);
    const Vec3 here = meet(pixel);
    const Vec3 ray = in.ray_through(pixel);
    const Bool is_seen =
        shows_grid(ray, here.z, in.pixel_width(here.z), Float::load(distances.row(y) + x));
    Vec4 color(0);
    if (in_any_lane(is_seen)) {
      const Vec2 per_pixel =
          abs(Vec2(meet(pixel + Vec2(1, 0)) - here)) + abs(Vec2(meet(pixel + Vec2(0, 1)) - here));
      color = select(is_seen, grid_color(grid, ray, Vec2(here), max(per_pixel, 1e-30F)), color);
    }
    SpilledRows(color).store(overlay.row(y) + x, lanes_before(x, view.size().x));
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
