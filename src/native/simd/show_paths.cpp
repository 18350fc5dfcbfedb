#include "native/simd/entry_points.hpp"
#include "native/simd/path_pool.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

struct PathDenoiser : InView {
  HWY_NOINLINE PathMeans means_at(const Vec2& place) const {
    return load_means(job.means, Uint(nearest_index(view.resolution, place)));
  }

  HWY_INLINE NoisyTexel texel_at(const Vec2& place) const {
    const Spilled rows(Uint(nearest_index(view.resolution, place) * 3));
    const glm::vec4* first = &job.texels->row(0)->signal;
    const Vec4 geometry = load_rows(first + 1, rows);
    const Vec4 facts = load_rows(first + 2, rows);
    return {load_rows(first, rows), Vec3(geometry), geometry.w, facts.x, facts.y, facts.z};
  }

#include "shading/denoise.h"

  const TracedJob& job;
};

}  // namespace

HWY_FLATTEN void denoise_paths(const TracedJob& job, float stride, float noise_left, uint32_t y,
                               Plane<StoredTexel>& texels) {
  PathDenoiser denoiser{{job.lighting.plan.view.data}, job};
  for (uint32_t x = 0; x < texels.size().x; x += lane_count) {
    const Vec2 pixel = pixels_in_row(x, y);
    const NoisyTexel texel = job.texels == nullptr
                                 ? denoiser.first_texel(pixel)
                                 : denoiser.filter_texel(pixel, stride, noise_left);
    const std::array rows{SpilledRows(texel.signal), SpilledRows({texel.normal, texel.distance}),
                          SpilledRows({texel.variance, texel.coverage, texel.flatness, 0})};
    for (size_t lane = 0; lane < lanes_before(x, texels.size().x); ++lane) {
      for (size_t i = 0; i < rows.size(); ++i)
        store_row(rows[i][lane], &texels.row(y)[x + lane].signal + i);
    }
  }
}

HWY_FLATTEN void show_paths(const TracedJob& job, uint32_t y, TracedPicture& picture) {
  const Plan& plan = job.lighting.plan;
  LitShader shader = LitShader::in_view(plan.view, job.lighting);
  PathDenoiser denoiser{{plan.view.data}, job};
  const uint32_t width = plan.view.size().x;
  for (uint32_t x = 0; x < width; x += lane_count) {
    const Vec2 pixel = pixels_in_row(x, y);
    const PathMeans means = denoiser.means_at(pixel);
    const Float distance = mean_distance(means);
    const Vec4 light = traced_light(
        means,
        job.texels != nullptr ? denoiser.denoised_light(pixel)
                              : Vec4(Vec3(means.light), means.shadow),
        shader.fog_at(pixel, distance),
        shader.fog_at(pixel, shader.distance_to_level(pixel, plan.ground_above_camera())).w);
    SpilledRows(light).store(picture.light.row(y) + x, lanes_before(x, width));
    const Vec4 clip = plan.view.data.clip_from_world * Vec4(shader.point_at(pixel, distance), 1);
    const Spilled depths(saturate(clip.z / clip.w));
    const Spilled covered(floor(means.coverage * (plan.options.antialiasing.msaa ? 4 : 1) + 0.5F));
    for (size_t lane = 0; lane < lanes_before(x, width); ++lane)
      picture.depths.row(y)[x + lane] = {depths[lane], covered[lane]};
  }
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
