#include "render/passes/surfaces/surfaces.hpp"

#include <shaders.hpp>

#include "diorama/srgb.hpp"

namespace diorama::render {
namespace {

void run(graph::PassBuilder& pass, SceneDraws draws) {
  pass.run([draws = std::move(draws)](graph::Commands& commands) {
    commands.push(draws.constants(commands));
    draws.record(commands);
  });
}

void add_filled(graph::Graph& graph, const char* name, const SurfaceInputs& inputs,
                const Surfaces& surfaces, const graph::Load& load) {
  graph::PassBuilder pass = add_surface_pass(graph, name, inputs.draws);
  pass.color(surfaces.color, load).depth(surfaces.depth, load);
  const gpu::GraphicsPipelineDesc pipeline{.fragment = &shaders::opaque_frag,
                                           .depth = gpu::DepthMode::test_and_write};
  run(pass, SceneDraws(pass, inputs, pipeline, 0, [&](const DrawState& state) {
        return !state.is_see_through() && is_filled(state, inputs.options);
      }));
}

}  // namespace

bool is_filled(const DrawState& state, const Options& options) {
  return (options.wireframe.mode != WireframeMode::only && !options.trace.enabled) ||
         !state.has_faces();
}

glm::vec4 stand_in_background(const Options::Background& options) {
  return {srgb_to_linear(options.color), options.mode == BackgroundMode::color};
}

Surfaces add_opaque(graph::Graph& graph, const SurfaceInputs& inputs) {
  const bool msaa = inputs.options.antialiasing.msaa;
  const VkSampleCountFlagBits samples = msaa ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT;
  const Surfaces surfaces{
      graph.create_image("surface colour", inputs.view.target(light_format, samples)),
      graph.create_image("depth", inputs.view.target(VK_FORMAT_D32_SFLOAT, samples)), msaa};
  add_filled(graph, "opaque", inputs, surfaces, graph::clear);
  return surfaces;
}

void add_late_opaque(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces) {
  add_filled(graph, "late opaque", inputs, surfaces, graph::keep);
}

void add_wireframe(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces) {
  if (inputs.options.wireframe.mode == WireframeMode::off) return;
  graph::PassBuilder pass = add_surface_pass(graph, "wireframe", inputs.draws);
  pass.color(surfaces.color, graph::keep).depth(surfaces.depth, graph::keep);
  const gpu::GraphicsPipelineDesc pipeline{.fragment = &shaders::opaque_frag,
                                           .polygon_mode = VK_POLYGON_MODE_LINE,
                                           .depth = gpu::DepthMode::test_and_write};
  run(pass, SceneDraws(pass, inputs, pipeline, feature_edges,
                       [](const DrawState& state) { return state.has_faces(); }));
}

graph::ImageRef add_resolve(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces) {
  if (!surfaces.multisampled) return surfaces.color;
  const graph::ImageRef resolved = graph.create_image("resolved colour", view.target(light_format));
  graph.add_raster_pass("resolve").color(surfaces.color, graph::keep, resolved);
  return resolved;
}

}  // namespace diorama::render
