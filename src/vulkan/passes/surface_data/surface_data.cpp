#include "vulkan/passes/surface_data/surface_data.hpp"

#include <bit>

#include <shaders.hpp>

#include "vulkan/drawing/scene_draws.hpp"
#include "vulkan/passes/splats/splats.hpp"

namespace diorama::render::vulkan {

SurfaceData add_surface_data(const Frame& frame, float least_alpha) {
  graph::Graph& graph = frame.graph;
  const FrameView& view = frame.view;
  const SurfaceData data{
      graph.create_image("normals and distances", view.target(VK_FORMAT_R32G32B32A32_SFLOAT)),
      graph.create_image("ids", view.target(VK_FORMAT_R32G32_UINT))};
  const graph::ImageRef depth = graph.create_image("data depth", view.target(VK_FORMAT_D32_SFLOAT));
  const DrawLists lists =
      Culling(frame, side_view(frame, view, Purpose::picture)).add_first_phase();

  graph::PassBuilder pass = add_surface_pass(graph, "surface data", lists);
  pass.color(data.geometry, graph::clear).color(data.ids, graph::clear).depth(depth, graph::clear);
  const DrawStyle style{{.fragment = &shaders::surface_data_frag,
                         .constants = {finds_data, std::bit_cast<uint32_t>(least_alpha)},
                         .depth = gpu::DepthMode::test_and_write}};
  pass.run(
      SceneDraws(pass, frame, view, lists, style, [](const DrawState& /*state*/) { return true; }));
  add_splat_data(frame, data.geometry, data.ids, depth, least_alpha);
  return data;
}

}  // namespace diorama::render::vulkan
