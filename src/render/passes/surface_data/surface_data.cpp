#include "render/passes/surface_data/surface_data.hpp"

#include <bit>

#include <shaders.hpp>

#include "render/passes/surfaces/scene_draws.hpp"

namespace diorama::render {

SurfaceData add_surface_data(graph::Graph& graph, CullingInputs inputs, float least_alpha) {
  inputs.options.antialiasing.msaa = false;
  inputs.options.debug = {};
  inputs.feedback.counters = inputs.feedback.side_counters;
  inputs.pyramid.reset();
  const FrameView& view = inputs.view;
  const SurfaceData data{
      graph.create_image("normals and distances", view.target(VK_FORMAT_R32G32B32A32_SFLOAT)),
      graph.create_image("ids", view.target(VK_FORMAT_R32G32_UINT))};
  const DrawLists lists = Culling(graph, inputs).add_first_phase();

  graph::PassBuilder pass = add_surface_pass(graph, "surface data", lists);
  pass.color(data.geometry, graph::clear)
      .color(data.ids, graph::clear)
      .depth(graph.create_image("data depth", view.target(VK_FORMAT_D32_SFLOAT)), graph::clear);
  const SceneDraws draws(pass, {inputs.scene, view, lists, {}, inputs.options},
                         {.fragment = &shaders::surface_data_frag,
                          .constants = {finds_data, std::bit_cast<uint32_t>(least_alpha)},
                          .depth = gpu::DepthMode::test_and_write},
                         0, [](const DrawState& /*state*/) { return true; });
  pass.run([=](graph::Commands& commands) {
    commands.push(draws.constants(commands));
    draws.record(commands);
  });
  return data;
}

}  // namespace diorama::render
