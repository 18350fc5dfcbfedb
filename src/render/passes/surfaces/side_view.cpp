#include "render/passes/surfaces/side_view.hpp"

#include <shaders.hpp>

#include "render/passes/surfaces/scene_draws.hpp"

namespace diorama::render {

void add_side_view(graph::Graph& graph, const char* name, CullingInputs inputs,
                   const SideTargets& targets) {
  inputs.options.antialiasing.msaa = false;
  inputs.feedback.counters = inputs.feedback.side_counters;
  const auto draw = [&](const DrawLists& lists, const graph::Load& load) {
    graph::PassBuilder pass = add_surface_pass(graph, name, lists);
    if (targets.color) pass.color(targets.color, targets.keeps_color ? graph::keep : load);
    pass.depth(targets.depth, load);
    const SceneDraws draws(
        pass, {inputs.scene, inputs.view, lists, {}, inputs.options},
        {.fragment = targets.color ? targets.fragment : &shaders::depth_only_frag,
         .constants = targets.constants,
         .depth = gpu::DepthMode::test_and_write},
        targets.color ? 0 : feature_depth_only,
        [&](const DrawState& state) { return serves(state, inputs.purpose); });
    pass.run([=](graph::Commands& commands) {
      commands.push(draws.constants(commands));
      draws.record(commands);
    });
  };
  Culling culling(graph, inputs);
  draw(culling.add_first_phase(), graph::clear);
  if (culling.has_second_phase()) draw(culling.add_second_phase(targets.depth), graph::keep);
}

}  // namespace diorama::render
