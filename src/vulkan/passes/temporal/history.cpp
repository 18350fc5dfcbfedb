#include "vulkan/passes/temporal/history.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/passes/temporal/temporal.h"

namespace diorama::render::vulkan {
namespace {

struct History {
  gpu::OwnedImage light;
  gpu::OwnedImage distances;
  PlacedView view;
};

const History* earlier_history(const Frame& frame) {
  const TemporalSample& sample = frame.plan.sample;
  if (!sample.has_earlier()) return nullptr;
  return frame.lasting.get<PingPong<History>>().before(sample.frame);
}

gpu::ImageDesc history_desc(const FrameView& view, VkFormat format) {
  gpu::ImageDesc desc = view.target(format);
  desc.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  return desc;
}

}  // namespace

std::optional<EarlierLight> earlier_light(const Frame& frame) {
  const History* earlier = earlier_history(frame);
  if (earlier == nullptr) return std::nullopt;
  return EarlierLight{frame.graph.import_image("history", earlier->light), earlier->view};
}

graph::ImageRef add_history(const Frame& frame, const Surfaces& surfaces, graph::ImageRef light,
                            graph::ImageRef motion) {
  const TemporalSample& sample = frame.plan.sample;
  if (!sample.is_kept) return light;
  graph::Graph& graph = frame.graph;
  const FrameView& view = frame.view;
  const History* earlier = earlier_history(frame);
  History& next = frame.lasting.get<PingPong<History>>().of(sample.frame);
  gpu::Resources& resources = frame.context.resources;
  resources.fit_image(next.light, "history", history_desc(view, light_format));
  resources.fit_image(next.distances, "history", history_desc(view, VK_FORMAT_R32_SFLOAT));
  next.view = frame.plan.view;

  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  const graph::ImageRef blended = graph.import_image("history", next.light);
  const BlendHistory constants{reproject(view, earlier != nullptr ? earlier->view : next.view),
                               sample.jitter, frame.plan.history_weight()};
  graph::PassBuilder pass = graph.add_raster_pass("temporal");
  if (earlier != nullptr) {
    pass.samples(history_earlier_light_slot, graph.import_image("history", earlier->light))
        .fetches(history_earlier_distances_slot, graph.import_image("history", earlier->distances));
  }
  if (motion) pass.fetches(history_motion_slot, motion);
  pass.color(blended, graph::overwrite)
      .color(graph.import_image("history", next.distances), graph::overwrite)
      .uniforms(view_slot, frame.jittered_view.uniforms)
      .fetches(history_light_slot, light)
      .fetches(history_depth_slot + multisampled, surfaces.depth)
      .pipeline(
          {&shaders::full_screen_vert,
           &shaders::blend_history_frag,
           {earlier != nullptr ? sample.mode : history_start, multisampled, motion ? 1U : 0U}})
      .run([=](graph::Commands& commands) {
        commands.push(constants);
        commands.draw_full_screen();
      });
  return blended;
}

}  // namespace diorama::render::vulkan
