#include "vulkan/passes/ground/ground.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/passes/ground/ground.h"

namespace diorama::render::vulkan {

void add_ground(const Frame& frame, const Lighting& lighting, const Surfaces& surfaces) {
  if (!frame.plan.shades_ground()) return;
  const DirectLight& direct = lighting.direct;
  const float height = frame.plan.ground_above_camera();
  const auto light_count = static_cast<uint32_t>(frame.plan.light.grid.lights.size());
  graph::PassBuilder pass = frame.graph.add_raster_pass("ground");
  pass.color(surfaces.color, graph::keep)
      .depth_test(surfaces.depth)
      .uniforms(view_slot, frame.jittered_view.uniforms);
  lighting.bind(pass);
  pass.pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::ground_frag,
                 .constants = {0, 0, direct.occlusion.image ? 1U : 0U, lighting.effects()},
                 .depth = gpu::DepthMode::test,
                 .blends = true})
      .run([=](graph::Commands& commands) {
        commands.push(DrawGround{commands[direct.lights], commands[direct.shadows.maps], height,
                                 light_count});
        commands.draw_full_screen();
      });
}

}  // namespace diorama::render::vulkan
