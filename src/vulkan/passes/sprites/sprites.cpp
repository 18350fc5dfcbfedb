#include "vulkan/passes/sprites/sprites.hpp"

#include <shaders.hpp>

#include "vulkan/passes/sprites/sprites.h"

namespace diorama::render::vulkan {

void add_sprites(const Frame& frame, const Lighting& lighting, const Surfaces& surfaces,
                 const TransparentLayers& layers) {
  const FrameScene& scene = frame.scene;
  if (scene.sprite_count == 0 || !frame.plan.shows_sprites()) return;
  graph::PassBuilder pass = frame.graph.add_raster_pass("sprites");
  layers.bind(pass.updates({layers.pool}), surfaces);
  lighting.bind(pass);
  pass.uniforms(view_slot, frame.jittered_view.uniforms)
      .reads({scene.sprites, scene.materials})
      .pipeline(
          {.vertex = &shaders::sprite_vert,
           .fragment = &shaders::sprite_frag,
           .constants = {0, 0, 0,
                         lighting.effects() | (surfaces.multisampled ? pass_multisampled : 0)},
           .depth = gpu::DepthMode::test})
      .run([=](graph::Commands& commands) {
        commands.push(
            DrawSprites{commands[scene.sprites], commands[scene.materials], layers.sink(commands)});
        commands.draw_quads(scene.sprite_count);
      });
}

}  // namespace diorama::render::vulkan
