#include "render/passes/ground/ground.hpp"

#include <glm/gtc/matrix_access.hpp>
#include <shaders.hpp>

#include "render/passes/ground/ground.h"

namespace diorama::render {
namespace {

glm::mat3 start_from_pixel(const ViewData& view) {
  if (view.eye.w != 0) return glm::mat3(0);
  const auto half_side = [&](int axis) {
    const glm::vec3 row = glm::row(view.clip_from_world, axis);
    return row / glm::dot(row, row);
  };
  const glm::vec2 step = 2.0F / glm::vec2(view.resolution);
  return {half_side(0) * step.x, half_side(1) * step.y, -half_side(0) - half_side(1)};
}

}  // namespace

void add_ground(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces) {
  const Lighting& lighting = inputs.lighting;
  if (!inputs.options.shadows.ground || lighting.shadow_images.empty()) return;
  const glm::mat3 start = start_from_pixel(inputs.view.data);
  const auto height = static_cast<float>(inputs.scene.bounds.min.y - inputs.view.position.y);

  graph::PassBuilder pass = graph.add_raster_pass("ground");
  pass.color(surfaces.color, graph::keep)
      .depth_test(surfaces.depth)
      .uniforms(view_slot, inputs.view.uniforms);
  lighting.bind(pass);
  pass.pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::ground_frag,
                 .depth = gpu::DepthMode::test,
                 .blends = true})
      .run([=](graph::Commands& commands) {
        commands.push(DrawGround{commands[lighting.lights], commands[lighting.shadow_maps], start,
                                 height, lighting.light_count});
        commands.draw_full_screen();
      });
}

}  // namespace diorama::render
