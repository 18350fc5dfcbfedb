#include "render/passes/ground/ground.hpp"

#include <shaders.hpp>

#include "render/passes/ground/ground.h"

namespace diorama::render {

void add_ground(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces) {
  const Lighting& lighting = inputs.lighting;
  const bool has_shade = !lighting.shadow_images.empty() || lighting.occlusion || lighting.guide;
  if (!inputs.options.shadows.ground || inputs.options.trace.enabled || !has_shade) return;
  const float height = inputs.scene.ground_above(inputs.view.position);

  graph::PassBuilder pass = graph.add_raster_pass("ground");
  pass.color(surfaces.color, graph::keep)
      .depth_test(surfaces.depth)
      .uniforms(view_slot, inputs.view.uniforms);
  lighting.bind(pass);
  pass.pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::ground_frag,
                 .constants = {0, 0, lighting.occlusion ? 1U : 0U, lighting.effects()},
                 .depth = gpu::DepthMode::test,
                 .blends = true})
      .run([=](graph::Commands& commands) {
        commands.push(DrawGround{commands[lighting.lights], commands[lighting.shadow_maps], height,
                                 lighting.light_count});
        commands.draw_full_screen();
      });
}

}  // namespace diorama::render
