#include "render/passes/ray_effects/ray_effects.hpp"

#include <shaders.hpp>

#include "render/passes/surfaces/side_view.hpp"

namespace diorama::render {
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

void add_traced_samples(graph::Graph& graph, const Tracing& tracing, const FrameView& view,
                        const Lighting& lighting, const SignalSamples& samples, uint32_t frame) {
  const gpu::Constants constants{static_cast<uint32_t>(samples.images.size()),
                                 lighting.has_grid ? 1U : 0U};
  const glm::uvec2 size = in_whole_tiles(view.data.resolution);
  for_each_band(size, [&](uint32_t first_row, uint32_t height) {
    graph::PassBuilder pass = tracing.add_pass(graph, "trace effects", view,
                                               shaders::trace_effects_comp, lighting, constants);
    bind_texels(pass, samples, first_row == 0);
    pass.run([=](graph::Commands& commands) {
      commands.push(TraceEffects{tracing.constants(commands), commands[lighting.lights],
                                 commands[lighting.light_grid], first_row, frame});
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

}  // namespace

RayEffects::Result RayEffects::add(graph::Graph& graph, const CullingInputs& camera,
                                   const Lighting& lighting, const std::optional<Tracing>& tracing,
                                   const TemporalSample& sample,
                                   const std::optional<EarlierLight>& earlier) {
  const Options& options = camera.options;
  if (!tracing && !(options.reflections.screen && earlier)) {
    release();
    return {lighting};
  }
  const glm::uvec2 size = guide_size(camera.view.data.resolution, options.rays);
  const CullingInputs inputs =
      camera.through(jittered(graph, resized(graph, camera.view, size), sample.guide_jitter()));
  const FrameView& view = inputs.view;
  const bool varies_rate = options.rays.variable_rate && earlier;
  Result result{lighting, add_shading_rates(graph, varies_rate ? earlier->light : graph::ImageRef(),
                                            size, options.tone)};

  const uint32_t traced_signals = lighting.light_count > 0 && options.shadows.enabled ? 3 : 2;
  const SignalSamples samples =
      denoiser_.begin(graph, view, result.rates.image, tracing ? traced_signals : 1);
  add_guide(graph, inputs, samples.guide);
  if (tracing) {
    result.lighting =
        probes_.add(graph, sample, *tracing, {camera.scene, view, {}, lighting, options});
    add_traced_samples(graph, *tracing, view, result.lighting, samples, sample.number);
  } else if (earlier) {
    add_marched_samples(graph, view, *earlier, samples, sample.number);
  }
  result.lighting.guide = samples.guide;
  result.lighting.signals = denoiser_.add(graph, view, samples, sample);
  return result;
}

void RayEffects::add_guide(graph::Graph& graph, CullingInputs inputs, graph::ImageRef guide) {
  const FrameView& view = inputs.view;
  const bool has_ground = inputs.options.shadows.ground && inputs.options.rays.enabled;
  if (has_ground) {
    const float height = inputs.scene.ground_above(view.position);
    graph.add_raster_pass("guide")
        .color(guide, graph::overwrite)
        .uniforms(view_slot, view.uniforms)
        .pipeline({&shaders::full_screen_vert, &shaders::write_ground_guide_frag})
        .run([=](graph::Commands& commands) {
          commands.push(height);
          commands.draw_full_screen();
        });
  }
  if (inputs.pyramid) inputs.pyramid = pyramid_.import(graph, context_.resources, view);
  inputs.purpose = Purpose::depth;
  add_side_view(graph, "guide", inputs,
                {.depth = graph.create_image("guide depth", view.target(VK_FORMAT_D32_SFLOAT)),
                 .color = guide,
                 .keeps_color = has_ground,
                 .fragment = &shaders::write_guide_frag,
                 .constants = {finds_guide}});
}

void RayEffects::release() {
  pyramid_.forget();
  probes_.release();
  denoiser_.release();
}

}  // namespace diorama::render
