#include "vulkan/passes/temporal/motion.hpp"

#include <shaders.hpp>

namespace diorama::render::vulkan {
namespace {

/// The push constants of vertex.glsl.
struct DrawMotion {
  DrawSurfaces surfaces;
  VkDeviceAddress motions;
  uint32_t count;
};

std::vector<MotionData> describe_motions(const SceneMirror& scene) {
  std::vector<MotionData> motions(scene.objects().motions().begin(),
                                  scene.objects().motions().end());
  for (MotionData& motion : motions) {
    if (!scene.objects().contains(motion.object)) continue;
    const Geometry& geometry = *scene.part_of(motion.object).geometry;
    if (!geometry.has_earlier_pose) continue;
    const Range earlier = ranges_of(geometry).vertices.at(geometry.side ^ 1);
    motion.vertex_shift = static_cast<uint32_t>(earlier.offset - vertices_of(geometry).offset);
  }
  return motions;
}

}  // namespace

Motions add_motions(const Frame& frame) {
  const std::vector<MotionData> moved = describe_motions(frame.plan.scene);
  if (moved.empty()) return {};
  return {frame.add_array("motions", moved), static_cast<uint32_t>(moved.size())};
}

graph::ImageRef add_motion(const Frame& frame, std::span<const DrawLists> phases,
                           const Surfaces& surfaces) {
  if (frame.plan.sample.mode != history_follow) return {};
  const Motions motions = add_motions(frame);
  if (!motions.buffer) return {};
  graph::Graph& graph = frame.graph;
  const graph::ImageRef image = graph.create_image("motion", graph.desc(surfaces.color));
  const DrawStyle style{.pipeline = {.fragment = &shaders::motion_frag,
                                     .constants = {finds_motion},
                                     .depth = gpu::DepthMode::test},
                        .flags = pass_depth_only};
  for (const DrawLists& phase : phases) {
    graph::PassBuilder pass = add_surface_pass(graph, "motion", phase);
    pass.color(image, &phase == phases.data() ? graph::clear : graph::keep)
        .depth_test(surfaces.depth)
        .reads({motions.buffer});
    const SceneDraws draws(
        pass, frame, frame.jittered_view, phase, style,
        [](const DrawState& state) { return state.is_glass() || !state.is_see_through(); });
    pass.run([=](graph::Commands& commands) {
      commands.push(DrawMotion{draws.constants(commands), commands[motions.buffer], motions.count});
      draws.record(commands);
    });
  }
  return add_resolve(graph, frame.view, {image, {}, surfaces.multisampled});
}

}  // namespace diorama::render::vulkan
