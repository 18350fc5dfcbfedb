#include "vulkan/passes/occlusion/occlusion.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/drawing/side_view.hpp"
#include "vulkan/passes/occlusion/occlusion.h"
#include "vulkan/passes/shadows/shadows.hpp"

namespace diorama::render::vulkan {
namespace {

constexpr VkFormat occlusion_format = VK_FORMAT_R32G32_UINT;

struct OcclusionState {
  DepthPyramid pyramid;
  ShadowMaps source_maps;
  gpu::OwnedBuffer nodes;
  Revision volume = 0;
};

graph::ImageRef add_distances(const Frame& frame, const FrameView& view, DepthPyramid& pyramid) {
  graph::Graph& graph = frame.graph;
  const graph::ImageRef depth =
      graph.create_image("small depth", view.target(VK_FORMAT_D32_SFLOAT));
  add_side_view(frame, "occluders",
                side_view(frame, view, Purpose::depth, pyramid.import(frame, view)), {depth});
  const graph::ImageRef distances =
      graph.create_image("distances", view.target(VK_FORMAT_R32_SFLOAT));
  const float ground_height = frame.plan.ground_above_camera();
  graph.add_raster_pass("occlusion")
      .color(distances, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(0, depth)
      .pipeline({&shaders::full_screen_vert,
                 &shaders::find_distances_frag,
                 {frame.plan.options.shadows.ground ? 1U : 0U}})
      .run([=](graph::Commands& commands) {
        commands.push(ground_height);
        commands.draw_full_screen();
      });
  return distances;
}

graph::ImageRef add_samples(const Frame& frame, const OcclusionPlan& plan, const FrameView& view,
                            graph::ImageRef distances, const FrameShadows& shadows) {
  const graph::BufferRef sources = frame.add_array("sources", plan.sources);
  const graph::ImageRef noisy =
      frame.graph.create_image("noisy occlusion", view.target(occlusion_format));
  const glm::vec2 phase = spread_point(frame.plan.sample.number);
  graph::PassBuilder pass = frame.graph.add_raster_pass("occlusion");
  shadows.bind(pass);
  pass.color(noisy, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(0, distances)
      .reads({sources})
      .pipeline({&shaders::full_screen_vert,
                 &shaders::find_occlusion_frag,
                 {plan.has_horizons ? 1U : 0U, static_cast<uint32_t>(plan.sources.size())}})
      .run([=, radius = plan.radius](graph::Commands& commands) {
        commands.push(FindOcclusion{commands[sources], commands[shadows.maps], phase, radius});
        commands.draw_full_screen();
      });
  return noisy;
}

graph::ImageRef add_occlusion_blur(graph::Graph& graph, const FrameView& view,
                                   graph::ImageRef noisy, glm::ivec2 way) {
  const graph::ImageRef blurred = graph.create_image("occlusion", view.target(occlusion_format));
  graph.add_raster_pass("blur occlusion")
      .color(blurred, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(0, noisy)
      .pipeline({&shaders::full_screen_vert, &shaders::blur_occlusion_frag})
      .run([=](graph::Commands& commands) {
        commands.push(way);
        commands.draw_full_screen();
      });
  return blurred;
}

graph::BufferRef import_nodes(const Frame& frame, const AmbientVolume* volume,
                              OcclusionState& state) {
  if (volume == nullptr) return frame.add_array("ambient volume", std::array{glm::uvec4(0)});
  if (state.volume != volume->revision()) {
    state.nodes =
        frame.context.resources.create_buffer("ambient volume", {volume->nodes().size_bytes()});
    frame.context.uploader.write(state.nodes.id(), 0, std::as_bytes(volume->nodes()));
    state.volume = volume->revision();
  }
  return frame.graph.import_buffer("ambient volume", state.nodes.id());
}

}  // namespace

FrameOcclusion add_occlusion(const Frame& frame) {
  if (!frame.plan.occlusion) return {};
  const OcclusionPlan& plan = *frame.plan.occlusion;
  auto& state = frame.lasting.get<OcclusionState>();
  const FrameShadows shadows = state.source_maps.add(frame, plan.shadow_views);
  const FrameView view = add_view(frame.graph, plan.view);
  const graph::ImageRef distances = add_distances(frame, view, state.pyramid);
  graph::ImageRef smooth = add_samples(frame, plan, view, distances, shadows);
  for (const glm::ivec2 way : {glm::ivec2(1, 0), glm::ivec2(0, 1)})
    smooth = add_occlusion_blur(frame.graph, view, smooth, way);

  const graph::BufferRef nodes = import_nodes(frame, plan.volume, state);
  const graph::ImageRef joined =
      frame.graph.create_image("occlusion and bounce", view.target(VK_FORMAT_R32G32B32A32_UINT));
  frame.graph.add_raster_pass("ambient volume")
      .color(joined, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(0, smooth)
      .fetches(1, distances)
      .reads({nodes})
      .pipeline({&shaders::full_screen_vert, &shaders::add_volume_frag})
      .run([=, shape = plan.volume_shape](graph::Commands& commands) {
        commands.push(AddVolume{commands[nodes], shape});
        commands.draw_full_screen();
      });
  return {joined, shadows.images};
}

}  // namespace diorama::render::vulkan
