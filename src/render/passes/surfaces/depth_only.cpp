#include "render/passes/surfaces/depth_only.hpp"

#include <shaders.hpp>

#include "render/passes/surfaces/scene_draws.hpp"

namespace diorama::render {

void add_depth_only(graph::Graph& graph, const char* name, CullingInputs inputs,
                    graph::ImageRef depth) {
  inputs.options.antialiasing.msaa = false;
  inputs.feedback.counters = inputs.feedback.side_counters;
  const auto draw = [&](const DrawLists& lists, const graph::Load& load) {
    graph::PassBuilder pass = add_surface_pass(graph, name, lists);
    pass.depth(depth, load);
    const SceneDraws draws(
        pass, {inputs.scene, inputs.view, lists, {}, inputs.options},
        {.fragment = &shaders::depth_only_frag, .depth = gpu::DepthMode::test_and_write},
        feature_depth_only, [&](const DrawState& state) { return serves(state, inputs.purpose); });
    pass.run([=](graph::Commands& commands) {
      commands.push(draws.constants(commands));
      draws.record(commands);
    });
  };
  Culling culling(graph, inputs);
  draw(culling.add_first_phase(), graph::clear);
  if (culling.has_second_phase()) draw(culling.add_second_phase(depth), graph::keep);
}

}  // namespace diorama::render
