#include "render/passes/transmission/transmission.hpp"

#include <shaders.hpp>

#include "render/lighting_data.h"
#include "render/passes/blur/blur.hpp"

namespace diorama::render {
namespace {

/// The push constants of glass.frag.
struct DrawGlass {
  DrawSurfaces surfaces;
  glm::vec4 background;
};

}  // namespace

void add_transmission(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces,
                      const TransparentLayers& layers) {
  const auto is_glass = [&](const DrawState& state) {
    return state.is_glass() && is_filled(state, inputs.options);
  };
  if (!inputs.scene.has_objects(is_glass)) return;
  const graph::ImageRef backdrop =
      add_blurred_mips(graph, add_backdrop(graph, inputs.view, surfaces, layers));

  graph::PassBuilder pass = add_surface_pass(graph, "glass", inputs.draws);
  pass.color(surfaces.color, graph::keep)
      .depth(surfaces.depth, graph::keep)
      .samples(first_free_sampled_slot, backdrop, {.mips = VK_SAMPLER_MIPMAP_MODE_LINEAR});
  const SceneDraws draws(
      pass, inputs, {.fragment = &shaders::glass_frag, .depth = gpu::DepthMode::test_and_write}, 0,
      is_glass);
  const glm::vec4 background = stand_in_background(inputs.options.background);
  pass.run([=](graph::Commands& commands) {
    commands.push(DrawGlass{draws.constants(commands), background});
    draws.record(commands);
  });
}

}  // namespace diorama::render
