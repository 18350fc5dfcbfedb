#include "render/passes/sprites/sprites.hpp"

#include <shaders.hpp>

#include "render/passes/sprites/sprites.h"

namespace diorama::render {

void add_sprites(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces,
                 const TransparentLayers& layers) {
  const FrameScene& scene = inputs.scene;
  const DebugView debug = inputs.options.debug.view;
  if (scene.sprite_count == 0 || (debug > DebugView::base_color && !layers.as_heat_map)) return;

  graph::PassBuilder pass = graph.add_raster_pass("sprites");
  layers.bind(pass.updates({layers.pool}), surfaces);
  inputs.lighting.bind(pass);
  pass.uniforms(view_slot, inputs.view.uniforms)
      .reads({scene.sprites, scene.materials})
      .pipeline({.vertex = &shaders::sprite_vert,
                 .fragment = &shaders::sprite_frag,
                 .constants = {surfaces.multisampled ? feature_multisampled : 0, 0, 0,
                               inputs.lighting.effects()},
                 .depth = gpu::DepthMode::test})
      .run([=](graph::Commands& commands) {
        commands.push(
            DrawSprites{commands[scene.sprites], commands[scene.materials], layers.sink(commands)});
        commands.draw_quads(scene.sprite_count);
      });
}

}  // namespace diorama::render
