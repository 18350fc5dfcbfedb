#include "vulkan/passes/splats/splats.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "plan/splats/splat_order.hpp"
#include "vulkan/passes/splats/splats.h"

namespace diorama::render::vulkan {
namespace {

struct SortedSplats {
  SplatOrder order;
  gpu::OwnedBuffer numbers;
};

/// The splats in view, ready to draw.
struct SplatDraws {
  graph::BufferRef projected;
  graph::BufferRef order;
  uint32_t count = 0;

  void add_to(graph::PassBuilder& pass, const FrameView& view, float least_alpha = 0,
              const SurfaceData& data = {}) const {
    pass.uniforms(view_slot, view.uniforms)
        .reads({projected, order})
        .run([*this, least_alpha, data](graph::Commands& commands) {
          commands.push(DrawSplats{commands[projected], commands[order], count, least_alpha,
                                   data.sink(commands)});
          commands.draw_quads(count);
        });
  }
};

SplatDraws add_splat_projection(const Frame& frame) {
  const Plan& plan = frame.plan;
  const SplatList& list = plan.scene.splats();
  auto& sorted = frame.lasting.get<SortedSplats>();
  if (sorted.order.update(list, plan.revisions.splats, *plan.splats, plan.view)) {
    SplatOrder order =
        std::exchange(sorted.order, {});  // It counts as done only once it is uploaded.
    frame.context.uploader.grow(sorted.numbers, "splat order", sizeof(uint32_t) * list.count());
    frame.context.uploader.write(sorted.numbers.id(), 0, std::as_bytes(order.numbers()));
    sorted.order = std::move(order);
  }
  if (sorted.order.numbers().empty()) return {};

  const graph::BufferRef projected =
      frame.graph.create_array<ProjectedSplat>("projected splats", list.count());
  graph::PassBuilder pass = frame.graph.add_compute_pass("project splats");
  for (const graph::BufferRef cloud : frame.scene.clouds) pass.reads({cloud});
  pass.writes({projected})
      .pipeline(shaders::project_splats_comp)
      .run([&frame, &list, projected](graph::Commands& commands) {
        for (size_t i = 0; i < list.clouds().size(); ++i) {
          const CloudData& cloud = frame.plan.splats->clouds[i];
          commands.push(ProjectSplats{
              commands[frame.scene.clouds[i]],
              commands[projected] + list.clouds()[i].first * sizeof(ProjectedSplat), cloud});
          commands.dispatch_list(cloud.count);
        }
      });
  return {projected, frame.graph.import_buffer("splat order", sorted.numbers.id()),
          static_cast<uint32_t>(sorted.order.numbers().size())};
}

graph::ImageRef add_splat_limits(const Frame& frame, const Surfaces& surfaces,
                                 const TransparentLayers& layers) {
  const graph::ImageRef limits =
      frame.graph.create_image("splat limits", frame.view.target(VK_FORMAT_R32G32_SFLOAT));
  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  graph::PassBuilder pass = frame.graph.add_raster_pass("splat limits");
  if (layers.heads) pass.reads({layers.heads, layers.pool});
  pass.color(limits, graph::overwrite)
      .uniforms(view_slot, frame.jittered_view.uniforms)
      .fetches(multisampled, surfaces.depth)
      .pipeline({&shaders::full_screen_vert,
                 &shaders::find_splat_limits_frag,
                 {multisampled, 0, 0, 0, layers.heads ? 1U : 0U,
                  frame.plan.splats->all_join_light ? 1U : 0U}})
      .run([=](graph::Commands& commands) {
        commands.push(layers.heads ? FragmentLists{commands[layers.heads], commands[layers.pool]}
                                   : FragmentLists());
        commands.draw_full_screen();
      });
  return limits;
}

graph::ImageRef add_splat_layer(const Frame& frame, const SplatDraws& draws, uint32_t layer,
                                graph::ImageRef limits) {
  const graph::ImageRef image =
      frame.graph.create_image("blended splats", frame.view.target(light_format));
  graph::PassBuilder pass = frame.graph.add_raster_pass("splats");
  if (limits) pass.fetches(splat_limits_slot, limits);
  draws.add_to(pass.color(image, graph::clear)
                   .pipeline({.vertex = &shaders::splat_vert,
                              .fragment = &shaders::splat_frag,
                              .constants = {layer},
                              .blends = true}),
               frame.view);
  return image;
}

void add_splat_light(const Frame& frame, const Surfaces& surfaces, graph::ImageRef limits,
                     graph::ImageRef splats) {
  const SplatPlan& plan = *frame.plan.splats;
  const TonePlan tones = plan_tones(frame.plan.options, frame.plan.output.format);
  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  frame.graph.add_raster_pass("join splats")
      .color(surfaces.color, graph::keep)
      .uniforms(view_slot, frame.jittered_view.uniforms)
      .fetches(multisampled, surfaces.depth)
      .fetches(splat_limits_slot, limits)
      .fetches(splat_limits_slot + 1, splats)
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::join_splats_frag,
                 .constants = {multisampled, 0, 0, 0, plan.are_linear ? 1U : 0U,
                               plan.all_join_light ? 1U : 0U},
                 .blends = true})
      .run([=](graph::Commands& commands) {
        commands.push(JoinSplats{tones.curve, tones.exposure});
        commands.draw_full_screen();
      });
}

}  // namespace

graph::ImageRef add_splats(const Frame& frame, const Surfaces& surfaces,
                           const TransparentLayers& layers) {
  if (!frame.plan.shows_splats()) return {};
  const SplatPlan& plan = *frame.plan.splats;
  const SplatDraws draws = add_splat_projection(frame);
  if (draws.count == 0) return {};
  if (!plan.meet_surfaces) return add_splat_layer(frame, draws, splats_anywhere, {});

  const graph::ImageRef limits = add_splat_limits(frame, surfaces, layers);
  if (plan.all_join_light || surfaces.multisampled || layers.heads)
    add_splat_light(frame, surfaces, limits, add_splat_layer(frame, draws, splats_between, limits));
  return plan.all_join_light ? graph::ImageRef()
                             : add_splat_layer(frame, draws, splats_in_front, limits);
}

void add_splat_data(const Frame& frame, const SurfaceData& data) {
  const SplatDraws draws = frame.plan.splats ? add_splat_projection(frame) : SplatDraws();
  if (draws.count == 0) return;
  graph::PassBuilder pass = frame.graph.add_raster_pass("splat data");
  data.bind(pass, graph::keep);
  pass.pipeline(
      {.vertex = &shaders::splat_vert,
       .fragment = data.has_labels() ? &shaders::splat_labels_frag : &shaders::splat_data_frag,
       .constants = {frame.plan.splats->are_linear ? 1U : 0U, data.silhouette_words ? 1U : 0U},
       .depth = gpu::DepthMode::test_and_write});
  draws.add_to(pass, frame.view, frame.plan.output.data.value().least_alpha, data);
}

}  // namespace diorama::render::vulkan
