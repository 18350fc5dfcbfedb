#include "vulkan/passes/skybox/skybox.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"

namespace diorama::render::vulkan {

void add_skybox(const Frame& frame, const Lighting& lighting, const Surfaces& surfaces) {
  if (frame.plan.options.background.mode != BackgroundMode::environment) return;
  frame.graph.add_raster_pass("skybox")
      .color(surfaces.color, graph::keep)
      .depth_test(surfaces.depth)
      .uniforms(view_slot, frame.jittered_view.uniforms)
      .uniforms(lighting_slot, lighting.direct.uniforms)
      .samples(panorama_slot, frame.environment.panorama, panorama_sampler)
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::skybox_frag,
                 .depth = gpu::DepthMode::test})
      .run(&graph::Commands::draw_full_screen);
}

}  // namespace diorama::render::vulkan
