#include "vulkan/passes/surface_data/surface_data.hpp"

#include <bit>

#include <shaders.hpp>

#include "vulkan/drawing/scene_draws.hpp"
#include "vulkan/frame/fill.hpp"
#include "vulkan/passes/splats/splats.hpp"
#include "vulkan/passes/temporal/motion.hpp"

namespace diorama::render::vulkan {
namespace {

SurfaceData create_data_targets(const Frame& frame, const DataPlan& wanted) {
  const auto image = [&](const char* name, VkFormat format = VK_FORMAT_R32G32B32A32_SFLOAT) {
    return frame.graph.create_image(name, frame.view.target(format));
  };
  SurfaceData data{image("normals and distances"), image("ids", VK_FORMAT_R32G32_UINT),
                   image("data depth", VK_FORMAT_D32_SFLOAT)};
  if (wanted.has(Label::base_color) || wanted.has(Label::roughness_metalness) ||
      wanted.has(Label::flow) || wanted.silhouettes) {
    data.color_and_roughness = image("base colours and roughness");
    data.motion_and_metalness = image("motion and metalness");
  }
  if (const std::optional<SilhouetteLayout>& layout = wanted.silhouettes) {
    data.silhouette_layout = frame.add_array("silhouettes' places", layout->by_id);
    data.silhouette_words =
        add_filled_buffer(frame.graph, "silhouettes", sizeof(uint32_t) * layout->word_count, 0);
  }
  return data;
}

}  // namespace

SurfaceData add_surface_data(const Frame& frame) {
  const DataPlan& wanted = frame.plan.output.data.value();
  const SurfaceData data = create_data_targets(frame, wanted);
  const Motions motions = data.has_labels() ? add_motions(frame) : Motions();
  const DrawLists lists =
      Culling(frame, side_view(frame, frame.view, Purpose::picture)).add_first_phase();

  graph::PassBuilder pass = add_surface_pass(frame.graph, "surface data", lists);
  data.bind(pass, graph::clear);
  if (motions.buffer) pass.reads({motions.buffer});
  const DrawStyle style{
      {.fragment = data.has_labels() ? &shaders::surface_labels_frag : &shaders::surface_data_frag,
       .constants = {data.has_labels() ? finds_labels : finds_data,
                     std::bit_cast<uint32_t>(wanted.least_alpha), wanted.silhouettes ? 1U : 0U},
       .depth = gpu::DepthMode::test_and_write}};
  const SceneDraws draws(pass, frame, frame.view, lists, style,
                         [](const DrawState& /*state*/) { return true; });
  pass.run([=](graph::Commands& commands) {
    commands.push(DrawLabels{draws.constants(commands),
                             motions.buffer ? commands[motions.buffer] : 0, motions.count, 0,
                             data.sink(commands)});
    draws.record(commands);
  });
  add_splat_data(frame, data);
  return data;
}

}  // namespace diorama::render::vulkan
