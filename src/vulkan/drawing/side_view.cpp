#include "vulkan/drawing/side_view.hpp"

#include <shaders.hpp>

#include "vulkan/drawing/scene_draws.hpp"

namespace diorama::render::vulkan {

void add_side_view(const Frame& frame, const char* name, const CullingView& target,
                   const SideTargets& targets) {
  const DrawStyle style{
      .pipeline = {.fragment = targets.color ? targets.fragment : &shaders::depth_only_frag,
                   .constants = targets.constants,
                   .depth = gpu::DepthMode::test_and_write},
      .flags = targets.color ? 0 : pass_depth_only};
  const auto draw = [&](const DrawLists& lists, const graph::Load& load) {
    graph::PassBuilder pass = add_surface_pass(frame.graph, name, lists);
    if (targets.color) pass.color(targets.color, targets.keeps_color ? graph::keep : load);
    pass.depth(targets.depth, load);
    pass.run(SceneDraws(pass, frame, target.view, lists, style,
                        [&](const DrawState& state) { return serves(state, target.purpose); }));
  };
  Culling culling(frame, target);
  draw(culling.add_first_phase(), graph::clear);
  if (culling.has_second_phase()) draw(culling.add_second_phase(targets.depth), graph::keep);
}

}  // namespace diorama::render::vulkan
