#include "vulkan/passes/opaque/opaque.hpp"

#include <shaders.hpp>

namespace diorama::render::vulkan {
namespace {

void add_filled(const char* name, const Frame& frame, const DrawLists& draws,
                const Lighting& lighting, const Surfaces& surfaces, const graph::Load& load) {
  graph::PassBuilder pass = add_surface_pass(frame.graph, name, draws);
  pass.color(surfaces.color, load).depth(surfaces.depth, load);
  if (lighting.hardware_rates) pass.shading_rates(lighting.hardware_rates);
  const DrawStyle style{
      .pipeline = {.fragment = &shaders::opaque_frag, .depth = gpu::DepthMode::test_and_write},
      .lighting = &lighting,
      .masked_fragment = &shaders::masked_frag};
  pass.run(SceneDraws(pass, frame, frame.jittered_view, draws, style, [&](const DrawState& state) {
    return !state.is_see_through() && frame.plan.fills(state);
  }));
}

}  // namespace

Surfaces add_opaque(const Frame& frame, const DrawLists& draws, const Lighting& lighting) {
  const VkSampleCountFlagBits samples =
      draws.multisampled ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT;
  const Surfaces surfaces{
      frame.graph.create_image("surface colour", frame.view.target(light_format, samples)),
      frame.graph.create_image("depth", frame.view.target(VK_FORMAT_D32_SFLOAT, samples)),
      draws.multisampled};
  add_filled("opaque", frame, draws, lighting, surfaces, graph::clear);
  return surfaces;
}

void add_late_opaque(const Frame& frame, const DrawLists& draws, const Lighting& lighting,
                     const Surfaces& surfaces) {
  add_filled("late opaque", frame, draws, lighting, surfaces, graph::keep);
}

void add_wireframe(const Frame& frame, const DrawLists& draws, const Lighting& lighting,
                   const Surfaces& surfaces) {
  if (frame.plan.options.wireframe.mode == WireframeMode::off) return;
  graph::PassBuilder pass = add_surface_pass(frame.graph, "wireframe", draws);
  pass.color(surfaces.color, graph::keep).depth(surfaces.depth, graph::keep);
  const DrawStyle style{.pipeline = {.fragment = &shaders::opaque_frag,
                                     .polygon_mode = VK_POLYGON_MODE_LINE,
                                     .depth = gpu::DepthMode::test_and_write},
                        .lighting = &lighting,
                        .flags = pass_edges};
  pass.run(SceneDraws(pass, frame, frame.jittered_view, draws, style, &DrawState::has_faces));
}

}  // namespace diorama::render::vulkan
