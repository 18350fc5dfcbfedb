#include "render/passes/skybox/skybox.hpp"

#include <shaders.hpp>

#include "render/lighting_data.h"

namespace diorama::render {

void add_skybox(graph::Graph& graph, const FrameView& view, const Lighting& lighting,
                const Surfaces& surfaces, const Options::Background& options) {
  if (options.mode != BackgroundMode::environment) return;
  graph.add_raster_pass("skybox")
      .color(surfaces.color, graph::keep)
      .depth_test(surfaces.depth)
      .uniforms(view_slot, view.uniforms)
      .uniforms(lighting_slot, lighting.uniforms)
      .samples(panorama_slot, lighting.environment.panorama, panorama_sampler)
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::skybox_frag,
                 .depth = gpu::DepthMode::test})
      .run(&graph::Commands::draw_full_screen);
}

}  // namespace diorama::render
