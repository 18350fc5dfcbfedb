#include "vulkan/passes/path_tracing/path_tracer.hpp"

#include <shaders.hpp>

#include "vulkan/passes/path_tracing/path_tracing.h"

namespace diorama::render::vulkan {
namespace {

struct PathState {
  gpu::OwnedBuffer means;
  gpu::OwnedBuffer denoised;
  uint64_t frame = 0;  // That last added to them.
};

graph::ImageRef add_denoising(const Frame& frame, graph::BufferRef means) {
  graph::Graph& graph = frame.graph;
  const FrameView& view = frame.view;
  graph::ImageRef signal;
  graph::ImageRef guide;
  const auto add_stage = [&](uint32_t stage, float stride, float noise_left) {
    graph::PassBuilder pass = graph.add_raster_pass("denoise paths");
    if (stage != denoising_read) pass.fetches(0, signal).fetches(1, guide);
    signal = graph.create_image("denoised light", view.target(VK_FORMAT_R32G32B32A32_SFLOAT));
    guide = graph.create_image("denoising guide", view.target(VK_FORMAT_R32G32B32A32_UINT));
    pass.color(signal, graph::overwrite)
        .color(guide, graph::overwrite)
        .uniforms(view_slot, view.uniforms)
        .reads({means})
        .pipeline({&shaders::full_screen_vert, &shaders::denoise_paths_frag, {stage}})
        .run([=](graph::Commands& commands) {
          commands.push(DenoisePaths{commands[means], stride, noise_left});
          commands.draw_full_screen();
        });
  };
  add_stage(denoising_read, 0, 0);
  float noise_left = 1;
  for (uint32_t stride = 1; stride <= widest_denoising_stride;
       stride *= 2, noise_left *= noise_left_by_pass)
    add_stage(denoising_filter, static_cast<float>(stride), noise_left);
  add_stage(denoising_finish, 0, 0);
  return signal;
}

/// Those that the host has denoised, if it has.
graph::BufferRef means_to_show(const Frame& frame, const TracedPaths& paths) {
  const std::span<const std::byte> bytes = std::as_bytes(frame.plan.output.denoised_paths);
  if (bytes.empty()) return paths.means;
  gpu::OwnedBuffer& buffer = frame.lasting.get<PathState>().denoised;
  buffer = frame.context.resources.create_buffer("denoised paths", {bytes.size()});
  frame.context.uploader.write(buffer.id(), 0, bytes);
  return frame.graph.import_buffer("denoised paths", buffer.id());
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
  const TracedPaths paths{graph.import_buffer("traced light", state.means.id())};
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

graph::BufferRef import_paths(graph::Graph& graph, Lasting& lasting) {
  return graph.import_buffer("traced light", lasting.get<PathState>().means.id());
}

void add_traced_surfaces(const Frame& frame, const TracedPaths& paths, const Lighting& lighting,
                         const Surfaces& surfaces) {
  if (!paths.means) return;
  graph::Graph& graph = frame.graph;
  const FrameView& view = frame.view;
  const float ground_height = frame.plan.ground_above_camera();
  const graph::BufferRef means = means_to_show(frame, paths);
  const graph::ImageRef denoised =
      frame.plan.denoises_paths() ? add_denoising(frame, means) : graph::ImageRef();
  graph::PassBuilder pass = graph.add_raster_pass("show paths");
  if (denoised) pass.fetches(first_free_sampled_slot, denoised);
  lighting.bind(pass);
  pass.color(surfaces.color, graph::keep)
      .depth(surfaces.depth, graph::keep)
      .uniforms(view_slot, view.uniforms)
      .reads({means})
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::show_paths_frag,
                 .constants = {denoised ? 1U : 0U, surfaces.multisampled ? 4U : 1U, 0,
                               lighting.effects()},
                 .depth = gpu::DepthMode::test_and_write,
                 .blends = true})
      .run([=](graph::Commands& commands) {
        commands.push(ReadPaths{commands[means], ground_height});
        commands.draw_full_screen();
      });
}

}  // namespace diorama::render::vulkan
