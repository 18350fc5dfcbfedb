#include "vulkan/passes/transmission/transmission.hpp"

#include <shaders.hpp>

#include "vulkan/passes/blur/blur.hpp"

namespace diorama::render::vulkan {
namespace {

/// The push constants of glass.frag.
struct DrawGlass {
  DrawSurfaces surfaces;
  glm::vec4 background;
};

}  // namespace

void add_transmission(const Frame& frame, const DrawLists& draws, const Lighting& lighting,
                      const Surfaces& surfaces, const TransparentLayers& layers) {
  const auto is_glass = [&](const DrawState& state) {
    return state.is_glass() && frame.plan.fills(state);
  };
  if (!frame.plan.scene.has_objects(is_glass)) return;
  graph::Graph& graph = frame.graph;
  const graph::ImageRef backdrop =
      add_blurred_mips(graph, add_backdrop(graph, frame.jittered_view, surfaces, layers));

  graph::PassBuilder pass = add_surface_pass(graph, "glass", draws);
  pass.color(surfaces.color, graph::keep)
      .depth(surfaces.depth, graph::keep)
      .samples(first_free_sampled_slot, backdrop, {.mips = VK_SAMPLER_MIPMAP_MODE_LINEAR});
  const DrawStyle style{
      .pipeline = {.fragment = &shaders::glass_frag, .depth = gpu::DepthMode::test_and_write},
      .lighting = &lighting};
  const SceneDraws calls(pass, frame, frame.jittered_view, draws, style, is_glass);
  const glm::vec4 background = frame.plan.stand_in_background();
  pass.run([=](graph::Commands& commands) {
    commands.push(DrawGlass{calls.constants(commands), background});
    calls.record(commands);
  });
}

}  // namespace diorama::render::vulkan
