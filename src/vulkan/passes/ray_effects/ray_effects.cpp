#include "vulkan/passes/ray_effects/ray_effects.hpp"

#include <shaders.hpp>

#include "vulkan/drawing/side_view.hpp"
#include "vulkan/drawing/surfaces.h"
#include "vulkan/passes/ray_effects/signal_denoiser.hpp"

namespace diorama::render::vulkan {
namespace {

/// Rays start from whole tiles of the rate image.
glm::uvec2 in_whole_tiles(glm::uvec2 size) {
  return {round_up(size.x, rate_tile_side), round_up(size.y, rate_tile_side)};
}

void bind_texels(graph::PassBuilder& pass, const SignalSamples& samples, bool is_first) {
  pass.fetches(guide_slot, samples.guide).fetches(rates_slot, samples.rates);
  for (uint32_t i = 0; i < samples.images.size(); ++i) {
    pass.stores(i, samples.images[i]);
    if (!is_first)
      pass.use(samples.images[i],
               graph::use::storage_update(VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT));
  }
}

void add_traced_samples(const Plan& plan, const Tracing& tracing, const FrameView& view,
                        const ProbeBuffers& probes, const SignalSamples& samples) {
  const gpu::Constants constants{static_cast<uint32_t>(samples.images.size()),
                                 plan.light.grid.cells.empty() ? 0U : 1U};
  const uint32_t frame = plan.sample.number;
  const glm::uvec2 size = in_whole_tiles(view.data.resolution);
  for_each_band(size, [&](uint32_t first_row, uint32_t height) {
    graph::PassBuilder pass =
        tracing.add_pass("trace effects", view, shaders::trace_effects_comp, probes, constants);
    bind_texels(pass, samples, first_row == 0);
    pass.run([=](graph::Commands& commands) {
      commands.push(TraceEffects{tracing.constants(commands), commands[tracing.direct().lights],
                                 commands[tracing.direct().light_grid], first_row, frame});
      commands.dispatch_patches({size.x, height});
    });
  });
}

void add_marched_samples(graph::Graph& graph, const FrameView& view, const EarlierLight& earlier,
                         const SignalSamples& samples, uint32_t frame) {
  graph::PassBuilder pass = graph.add_compute_pass("screen reflections");
  bind_texels(pass, samples, true);
  pass.uniforms(view_slot, view.uniforms)
      .samples(first_free_sampled_slot, earlier.light)
      .pipeline(shaders::march_reflections_comp)
      .run([=](graph::Commands& commands) {
        commands.push(MarchReflections{reproject(view, earlier.view), frame});
        commands.dispatch_patches(in_whole_tiles(view.data.resolution));
      });
}

void add_guide(const Frame& frame, const FrameView& view, DepthPyramid& pyramid,
               graph::ImageRef guide) {
  const bool has_ground = frame.plan.options.shadows.ground && frame.plan.has_rays();
  if (has_ground) {
    const float height = frame.plan.ground_above_camera();
    frame.graph.add_raster_pass("guide")
        .color(guide, graph::overwrite)
        .uniforms(view_slot, view.uniforms)
        .pipeline({&shaders::full_screen_vert, &shaders::write_ground_guide_frag})
        .run([=](graph::Commands& commands) {
          commands.push(height);
          commands.draw_full_screen();
        });
  }
  add_side_view(
      frame, "guide", side_view(frame, view, Purpose::depth, pyramid.import(frame, view)),
      {.depth = frame.graph.create_image("guide depth", view.target(VK_FORMAT_D32_SFLOAT)),
       .color = guide,
       .keeps_color = has_ground,
       .fragment = &shaders::write_guide_frag,
       .constants = {finds_guide}});
}

struct RayEffectsState {
  DepthPyramid pyramid;
  SignalDenoiser denoiser;
};

}  // namespace

RayEffects add_ray_effects(const Frame& frame, const std::optional<Tracing>& tracing,
                           const ProbeBuffers& probes, const std::optional<EarlierLight>& earlier) {
  const Plan& plan = frame.plan;
  if (!plan.guide_view || !(tracing || earlier)) return {};
  auto& state = frame.lasting.get<RayEffectsState>();
  const FrameView view = add_view(frame.graph, *plan.guide_view);
  const bool varies_rate = plan.options.rays.variable_rate && earlier;
  const ShadingRates rates =
      add_shading_rates(frame.graph, varies_rate ? earlier->light : graph::ImageRef(), view.size(),
                        plan.options.tone);

  const bool has_shadows = !plan.light.grid.lights.empty() && plan.options.shadows.enabled;
  const uint32_t traced_signals = has_shadows ? 3 : 2;
  const SignalSamples samples =
      state.denoiser.begin(frame, view, rates.image, tracing ? traced_signals : 1);
  add_guide(frame, view, state.pyramid, samples.guide);
  if (tracing) {
    add_traced_samples(plan, *tracing, view, probes, samples);
  } else if (earlier) {
    add_marched_samples(frame.graph, view, *earlier, samples, plan.sample.number);
  }
  return {{samples.guide, state.denoiser.add(frame, view, samples)}, rates};
}

}  // namespace diorama::render::vulkan
