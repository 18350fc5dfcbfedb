#include "render/passes/temporal/motion.hpp"

#include <shaders.hpp>

namespace diorama::render {
namespace {

/// The push constants of vertex.glsl.
struct DrawMotion {
  DrawSurfaces surfaces;
  VkDeviceAddress motions;
  uint32_t count;
};

}  // namespace

graph::ImageRef add_motion(graph::Graph& graph, SurfaceInputs inputs,
                           std::span<const DrawLists> phases, const Surfaces& surfaces) {
  const std::span<const MotionData> moved = inputs.scene.motions;
  if (moved.empty()) return {};
  inputs.lighting = {};
  const graph::BufferRef motions = graph.add_data("motions", std::as_bytes(moved));
  const graph::ImageRef image = graph.create_image("motion", graph.desc(surfaces.color));
  for (const DrawLists& phase : phases) {
    inputs.draws = phase;
    graph::PassBuilder pass = add_surface_pass(graph, "motion", phase);
    pass.color(image, &phase == phases.data() ? graph::clear : graph::keep)
        .depth_test(surfaces.depth)
        .reads({motions});
    const SceneDraws draws(pass, inputs,
                           {.fragment = &shaders::motion_frag,
                            .constants = {finds_motion},
                            .depth = gpu::DepthMode::test},
                           feature_depth_only, [](const DrawState& state) {
                             return state.is_glass() || !state.is_see_through();
                           });
    pass.run([=](graph::Commands& commands) {
      commands.push(DrawMotion{draws.constants(commands), commands[motions],
                               static_cast<uint32_t>(moved.size())});
      draws.record(commands);
    });
  }
  return add_resolve(graph, inputs.view, {image, {}, surfaces.multisampled});
}

}  // namespace diorama::render
