#include "render/passes/path_tracing/path_tracer.hpp"

#include <shaders.hpp>

#include "render/passes/path_tracing/path_tracing.h"

namespace diorama::render {
namespace {

/// Leaves out what only acts on the finished paths, so that changing it keeps them.
Options that_paths_see(Options options) {
  const Options plain;
  options.bloom = plain.bloom;
  options.focus = plain.focus;
  options.tone = plain.tone;
  options.trace.samples = plain.trace.samples;
  options.trace.denoise = plain.trace.denoise;
  return options;
}

graph::ImageRef add_denoising(graph::Graph& graph, const TracedPaths& paths,
                              const FrameView& view) {
  const gpu::ImageDesc desc = view.target(VK_FORMAT_R32G32B32A32_SFLOAT);
  graph::ImageRef signal = graph.create_image("noisy light", desc);
  graph::ImageRef guide =
      graph.create_image("denoising guide", view.target(VK_FORMAT_R32G32B32A32_UINT));
  graph.add_raster_pass("denoise paths")
      .color(signal, graph::overwrite)
      .color(guide, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .reads({paths.means})
      .pipeline({&shaders::full_screen_vert, &shaders::read_paths_frag})
      .run([=](graph::Commands& commands) {
        commands.push(ReadPaths{commands[paths.means], paths.samples});
        commands.draw_full_screen();
      });

  constexpr uint32_t widest_stride = 16;
  for (DenoisePaths step{1, 1.0F}; step.stride <= widest_stride;
       step = {2 * step.stride, noise_left_by_pass * step.noise_left}) {
    const graph::ImageRef noisy = std::exchange(signal, graph.create_image("denoised light", desc));
    const graph::ImageRef earlier_guide =
        std::exchange(guide, graph.create_image("denoising guide", graph.desc(guide)));
    graph.add_raster_pass("denoise paths")
        .color(signal, graph::overwrite)
        .color(guide, graph::overwrite)
        .uniforms(view_slot, view.uniforms)
        .fetches(0, noisy)
        .fetches(1, earlier_guide)
        .pipeline({&shaders::full_screen_vert, &shaders::denoise_paths_frag})
        .run([=](graph::Commands& commands) {
          commands.push(step);
          commands.draw_full_screen();
        });
  }
  return signal;
}

}  // namespace

TemporalSample PathTracer::plan(const FrameView& view, const Options& options,
                                bool continues) const {
  const bool is_still = continues && kept_ > 0 && options_ == that_paths_see(options) &&
                        std::ranges::equal(bytes_of(view_), bytes_of(view.data));
  if (!is_still) return {};
  return {.mode = history_add, .number = kept_, .count = kept_ + 1};
}

TracedPaths PathTracer::add(graph::Graph& graph, const TemporalSample& sample,
                            const std::optional<Tracing>& tracing, const SurfaceInputs& inputs) {
  const FrameView& view = inputs.view;
  const Options& options = inputs.options;
  if (!tracing || !options.trace.enabled) {
    note_change();
    means_ = {};
    return {};
  }
  const glm::uvec2 size = view.data.resolution;
  const VkDeviceSize bytes = sizeof(PathMeans) * size.x * size.y;
  if (!means_ || means_->size != bytes) means_ = resources_.create_buffer("traced light", {bytes});
  const TracedPaths paths{graph.import_buffer("traced light", means_.id()), sample.count};
  if (sample.number > 0 && taken_ == sample.count) return paths;
  view_ = view.data;
  options_ = that_paths_see(options);
  kept_ = sample.number;
  taken_ = sample.count;

  const PathSettings values{.background = stand_in_background(options.background),
                            .earlier_samples = sample.number,
                            .bounces = static_cast<uint32_t>(options.trace.bounces),
                            .ground_height = inputs.scene.ground_above(view.position)};
  const graph::BufferRef settings = graph.add_data("path settings", bytes_of(values));
  const Tracing& shared = *tracing;
  for_each_band(size, [&](uint32_t first_row, uint32_t height) {
    shared
        .add_pass(graph, "trace paths", view, shaders::trace_paths_comp, inputs.lighting,
                  {options.shadows.ground ? 1U : 0U})
        .uniforms(path_settings_slot, settings)
        .updates({paths.means})
        .run([=](graph::Commands& commands) {
          commands.push(TracePaths{shared.constants(commands), commands[paths.means], first_row});
          commands.dispatch_patches({size.x, height});
        });
  });
  return paths;
}

void add_traced_surfaces(graph::Graph& graph, const TracedPaths& paths, const SurfaceInputs& inputs,
                         const Surfaces& surfaces) {
  if (!paths.means) return;
  const FrameView& view = inputs.view;
  const float ground_height = inputs.scene.ground_above(view.position);
  const graph::ImageRef denoised =
      inputs.options.trace.denoise ? add_denoising(graph, paths, view) : graph::ImageRef();
  graph::PassBuilder pass = graph.add_raster_pass("show paths");
  if (denoised) pass.fetches(first_free_sampled_slot, denoised);
  inputs.lighting.bind(pass);
  pass.color(surfaces.color, graph::keep)
      .depth(surfaces.depth, graph::keep)
      .uniforms(view_slot, view.uniforms)
      .reads({paths.means})
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::show_paths_frag,
                 .constants = {denoised ? 1U : 0U, surfaces.multisampled ? 4U : 1U, 0,
                               inputs.lighting.effects()},
                 .depth = gpu::DepthMode::test_and_write,
                 .blends = true})
      .run([=](graph::Commands& commands) {
        commands.push(ReadPaths{commands[paths.means], paths.samples, ground_height});
        commands.draw_full_screen();
      });
}

}  // namespace diorama::render
