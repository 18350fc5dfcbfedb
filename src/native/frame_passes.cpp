#include "native/frame_passes.hpp"

#include "base/bytes.hpp"
#include "image/mips.hpp"
#include "native/drawing/rasterizer.hpp"
#include "native/passes/blur.hpp"
#include "native/passes/distances.hpp"
#include "native/passes/history.hpp"
#include "native/passes/lens.hpp"
#include "native/passes/light.hpp"
#include "native/passes/overlay.hpp"
#include "native/passes/splats.hpp"

namespace diorama::render::native {
namespace {

struct GlassState {
  std::vector<LightPlane> backdrop;
  std::vector<std::vector<GlassSamples>> samples;
};

struct FrontSplats : LightPlane {};

/// Whether nothing needs the light or the depth of other pixels, once a tile is shaded.
bool finishes_in_tiles(const Plan& plan, const Rasterizer& picture) {
  const Options& options = plan.options;
  return !picture.has_glass && !plan.sample.is_kept && options.focus.blur == 0 &&
         !options.tone.automatic && options.bloom.strength == 0 && !has_overlay(plan);
}

void shade(const Frame& frame, ShadingJob job, bool has_glass) {
  const size_t tile_count = job.buffer.grid().count();
  if (has_glass) {
    const glm::uvec2 size = frame.plan.view.size();
    auto& glass = frame.lasting.get<GlassState>();
    glass.backdrop.resize(mip_level_count(size.x, size.y));
    glass.backdrop.front().resize(size);
    glass.samples.resize(tile_count);
    for (std::vector<GlassSamples>& samples : glass.samples) samples.clear();
    job.backdrop = glass.backdrop;
    job.glass = glass.samples;
  }
  {
    const PassTimer timer = frame.time("shading");
    parallel_in_order(tile_count, [&](size_t tile) { frame.kernels.shade_tile(job, tile); });
  }
  if (std::ranges::all_of(job.glass, &std::vector<GlassSamples>::empty)) return;
  const PassTimer timer = frame.time("glass");
  for (size_t level = 1; level < job.backdrop.size(); ++level)
    halve(job.backdrop[level - 1], job.backdrop[level]);
  parallel_in_order(tile_count, [&](size_t tile) { frame.kernels.shade_glass(job, tile); });
}

/// `write` fills the pixels of the job that it is given.
Image make_picture(const Plan& plan, const ShadingJob& shading,
                   absl::FunctionRef<void(ToneJob)> write) {
  const glm::uvec2 size = plan.view.size();
  ToneJob job{plan_tones(plan.options, plan.output.format)};
  job.splats = shading.front_splats;
  job.splats_are_linear = plan.splats && plan.splats->are_linear;
  job.size = size;
  job.format = plan.output.format;
  return {size.x, size.y, job.format,
          Bytes::build(image_size_in_bytes(job.format, size.x, size.y),
                       [&](std::span<std::byte> pixels) {
                         job.pixels = pixels.data();
                         write(job);
                       })};
}

DrawnFrame post_process(const Frame& frame, const Rasterizer& picture, const ShadingJob& shading) {
  const Plan& plan = frame.plan;
  const LightPlane& shaded = *shading.light;
  static const Plane<float> unused;
  const bool needs_distances =
      plan.sample.is_kept || plan.options.focus.blur > 0 || has_overlay(plan);
  const Plane<float>& distances = needs_distances ? find_distances(frame, picture.buffer) : unused;
  const LightPlane& steady =
      plan.sample.is_kept ? blend_history(frame, picture, shaded, distances) : shaded;
  if (!plan.output.is_wanted) return {};

  const LightPlane* blurred = blur_by_depth(frame, steady, distances);
  const LightPlane& light = blurred != nullptr ? *blurred : steady;
  const std::optional<float> stops = meter_light(plan, light);
  const auto write = [&](ToneJob job) {
    job.exposure *= std::exp2(stops.value_or(0));
    job.bloom = find_bloom(frame, light);
    job.bloom_strength = plan.options.bloom.strength;
    job.overlay = draw_overlay(frame, distances);
    const PassTimer timer = frame.time("tone mapping");
    for_each_row(job.size.y, [&](uint32_t y) {
      frame.kernels.map_tones(job, light.row(y), {0, y}, job.size.x);
    });
  };
  return {make_picture(plan, shading, write), stops};
}

}  // namespace

DrawnFrame draw_frame(const Frame& frame) {
  const Plan& plan = frame.plan;
  const Lighting lighting = find_light(frame);
  auto& picture = frame.lasting.get<Rasterizer>();
  if (plan.technique == Technique::paths && !plan.output.is_wanted) return {};
  picture.draw(frame, plan.jittered_view, Purpose::picture);
  frame.stats.objects_visible = picture.objects_visible;
  frame.stats.clusters_drawn = static_cast<uint32_t>(picture.drawn.clusters.size());
  frame.stats.triangles_drawn = picture.triangles_drawn;

  ShadingJob job{picture.drawn, lighting, picture.buffer, picture.layers};
  if (plan.shows_splats()) {
    job.splats = &bin_splats(frame);
    job.front_splats = &frame.lasting.get<FrontSplats>();
    job.front_splats->resize({round_up(plan.view.size().x, tile_side), plan.view.size().y});
  }
  if (finishes_in_tiles(plan, picture)) {
    return {make_picture(plan, job, [&](const ToneJob& tones) {
      job.tones = &tones;
      shade(frame, job, false);
    })};
  }
  job.light = &frame.lasting.get<LightPlane>();
  job.light->resize(plan.view.size());
  shade(frame, job, picture.has_glass);
  return post_process(frame, picture, job);
}

}  // namespace diorama::render::native
