#include "vulkan/passes/path_tracing/path_tracer.hpp"

#include <shaders.hpp>

#include "vulkan/passes/path_tracing/path_tracing.h"

namespace diorama::render::vulkan {
namespace {

struct PathState {
  gpu::OwnedBuffer means;
  uint64_t frame = 0;  // That last added to them.
};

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

TracedPaths add_paths(const Frame& frame, const std::optional<Tracing>& tracing) {
  const Plan& plan = frame.plan;
  if (!tracing || plan.technique != Technique::paths) return {};
  graph::Graph& graph = frame.graph;
  const glm::uvec2 size = plan.view.size();
  const VkDeviceSize bytes = sizeof(StoredMeans) * size.x * size.y;
  auto& state = frame.lasting.get<PathState>();
  if (!state.means || state.means->size != bytes)
    state.means = frame.context.resources.create_buffer("traced light", {bytes});
  const TracedPaths paths{graph.import_buffer("traced light", state.means.id()), plan.sample.count};
  const bool is_repeated = std::exchange(state.frame, plan.sample.frame) == plan.sample.frame;
  if (is_repeated && plan.sample.number > 0) return paths;

  const PathSettings values = plan.path_settings();
  const graph::BufferRef settings = graph.add_data("path settings", bytes_of(values));
  const Tracing& shared = *tracing;
  for_each_band(size, [&](uint32_t first_row, uint32_t height) {
    shared
        .add_pass("trace paths", frame.view, shaders::trace_paths_comp, {},
                  {plan.options.shadows.ground ? 1U : 0U})
        .uniforms(path_settings_slot, settings)
        .updates({paths.means})
        .run([=](graph::Commands& commands) {
          commands.push(TracePaths{shared.constants(commands), commands[paths.means], first_row});
          commands.dispatch_patches({size.x, height});
        });
  });
  return paths;
}

void add_traced_surfaces(const Frame& frame, const TracedPaths& paths, const Lighting& lighting,
                         const Surfaces& surfaces) {
  if (!paths.means) return;
  graph::Graph& graph = frame.graph;
  const FrameView& view = frame.view;
  const float ground_height = frame.plan.ground_above_camera();
  const graph::ImageRef denoised =
      frame.plan.options.trace.denoise ? add_denoising(graph, paths, view) : graph::ImageRef();
  graph::PassBuilder pass = graph.add_raster_pass("show paths");
  if (denoised) pass.fetches(first_free_sampled_slot, denoised);
  lighting.bind(pass);
  pass.color(surfaces.color, graph::keep)
      .depth(surfaces.depth, graph::keep)
      .uniforms(view_slot, view.uniforms)
      .reads({paths.means})
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::show_paths_frag,
                 .constants = {denoised ? 1U : 0U, surfaces.multisampled ? 4U : 1U, 0,
                               lighting.effects()},
                 .depth = gpu::DepthMode::test_and_write,
                 .blends = true})
      .run([=](graph::Commands& commands) {
        commands.push(ReadPaths{commands[paths.means], paths.samples, ground_height});
        commands.draw_full_screen();
      });
}

}  // namespace diorama::render::vulkan
