#include "native/simd/entry_points.hpp"
#include "native/simd/material_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

struct ReflectionMarcher : InView {
  HWY_INLINE Vec4 face_under(const Vec2& point) const {
    return nearest_in(job.reflections.faces, point);
  }
  HWY_INLINE Vec4 read_earlier_light(const Vec2& uv) const {
    return sample_light(job.earlier.light, uv);
  }

#include "shading/screen_reflections.h"

  const ReflectionJob& job;
};

/// The texels of any square of 4×4, and the frames, take their turns in one even sequence.
HWY_INLINE Vec3 ray_sample(const Vec2& texel, uint32_t number) {
  const Uint cell = (Uint(texel.x) & 3U) << 2 | (Uint(texel.y) & 3U);
  return fract(Vec3(0.8191725F, 0.6710436F, 0.5497005F) * Float(cell + 16 * (number % 256)) + 0.5F);
}

HWY_NOINLINE void write_guide_run(const ReflectionJob& job, const Batch& batch,
                                  const MaterialRun& run, glm::ivec2 corner) {
  MaterialShader shader(job.drawn, run, 1);
  for (size_t first = 0; first < run.count; first += lane_count) {
    const SampleGroup group = batch.group(run, first);
    const Interpolation at(group, corner);
    shader.load_color(at);
    shader.load_frame(at);
    const bool is_lit = !run.style->state.has(feature_unlit);
    const Vec3 normal = is_lit ? shader.unmapped_normal() : shader.face_normal();
    const SpilledRows faces({normal, shader.view_distance});
    const SpilledRows lobes(is_lit ? shader.lobe_for_rays(shader.find_surface(Vec3(1)))
                                   : Vec4(normal, 1));
    for (size_t lane = 0; lane < group.count; ++lane) {
      const glm::ivec2 texel = corner + group.place(lane);
      store_row(faces[lane], job.reflections.faces.row(texel.y) + texel.x);
      store_row(lobes[lane], job.reflections.lobes.row(texel.y) + texel.x);
    }
  }
}

}  // namespace

void write_guide(const ReflectionJob& job, size_t tile) {
  clear_tile(job.reflections.faces, job.buffer.grid(), tile);
  clear_tile(job.reflections.lobes, job.buffer.grid(), tile);
  const glm::ivec2 corner = job.buffer.grid().corner(tile);
  Batch& batch = scratch<Batch>();
  batch.start(job.drawn, corner, Needs::shading);
  batch_surfaces(job.buffer, tile, batch, is_surface,
                 [&](const MaterialRun& run) { write_guide_run(job, batch, run, corner); });
}

void march_reflections(const ReflectionJob& job, uint32_t y) {
  ReflectionMarcher marcher{{job.drawn.view.data}, job};
  const Reprojection earlier = reproject(job.drawn.view, job.earlier.view);
  Reflections& planes = job.reflections;
  const uint32_t width = planes.light.size().x;
  for (uint32_t x = 0; x < width; x += lane_count) {
    const Vec2 texel = pixels_in_row(x, y);
    SpilledRows(marcher.reflect_picture(texel, nearest_in(planes.faces, texel),
                                        nearest_in(planes.lobes, texel), earlier,
                                        ray_sample(texel, job.sample_number)))
        .store(planes.light.row(y) + x, lanes_before(x, width));
  }
}

HWY_FLATTEN void filter_reflections(const ReflectionJob& job, int stride, uint32_t y,
                                    LightPlane& filtered) {
  InView in{job.drawn.view.data};
  const Reflections& planes = job.reflections;
  const uint32_t width = planes.light.size().x;
  for (uint32_t x = 0; x < width; x += lane_count) {
    const Vec2 texel = pixels_in_row(x, y);
    const Vec4 face = nearest_in(planes.faces, texel);
    const Vec4 lobe = nearest_in(planes.lobes, texel);
    const Bool has_ray = !(face.w == 0) && lobe.w <= roughest_gloss;
    const Vec3 position = in.point_at(texel, face.w);
    Vec4 sum = nearest_in(planes.light, texel);
    Float total = 1;
    for (int i = 0; i < 9 && in_any_lane(has_ray); ++i) {
      if (i == 4) continue;
      const Vec2 place = texel + glm::vec2(glm::ivec2(i % 3 - 1, i / 3 - 1) * stride);
      const Vec4 other = nearest_in(planes.faces, place);
      const Float likeness =
          glossy_weight(lobe, nearest_in(planes.lobes, place), static_cast<float>(stride)) *
          on_one_surface(in.point_at(place, other.w) - position, Vec3(face), Vec3(other),
                         in.pixel_width(face.w));
      const Float weight =
          select(has_ray && !(other.w == 0), likeness * (i % 2 == 0 ? 0.5F : 0.75F), 0);
      sum += nearest_in(planes.light, place) * weight;
      total += weight;
    }
    SpilledRows(sum / total).store(filtered.row(y) + x, lanes_before(x, width));
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
