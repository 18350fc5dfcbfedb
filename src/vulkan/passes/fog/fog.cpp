#include "vulkan/passes/fog/fog.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/passes/fog/fog.h"

namespace diorama::render::vulkan {
namespace {

struct LitFog {
  gpu::OwnedImage light;
  PlacedView view;
  FogSlices slices{};
};

gpu::ImageDesc froxel_grid(const FogPlan& fog, uint32_t layers) {
  return {.format = light_format, .width = fog.columns.x, .height = fog.columns.y, .depth = layers};
}

graph::ImageRef add_froxel_light(const Frame& frame, const FogPlan& fog, const DirectLight& direct,
                                 const ProbeBuffers& probes) {
  const Plan& plan = frame.plan;
  auto& kept = frame.lasting.get<PingPong<LitFog>>();
  const LitFog* before =
      plan.sample.mode != history_start ? kept.before(plan.sample.frame) : nullptr;
  LitFog& next = kept.of(plan.sample.frame);
  gpu::ImageDesc desc = froxel_grid(fog, fog_slice_count);
  desc.usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  frame.context.resources.fit_image(next.light, "the fog's light", desc);
  next.view = plan.view;
  next.slices = fog.slices;

  const LitFog& earlier = before != nullptr ? *before : next;
  LightFog constants{.earlier = reproject(plan.view, earlier.view),
                     .earlier_slices = earlier.slices,
                     .anisotropy = plan.options.fog.anisotropy,
                     .weight = plan.fog_weight(),
                     .frame = plan.sample.number};
  const graph::ImageRef light = frame.graph.import_image("fog light", next.light);
  graph::PassBuilder pass = frame.graph.add_compute_pass("light fog");
  direct.bind(pass);
  probes.bind(pass);
  // The shader never picks these, but validation takes it to read every shadow map in the table.
  for (const graph::ImageRef map : direct.occlusion.source_maps) pass.samples_through_table(map);
  if (before != nullptr)
    pass.samples(first_free_sampled_slot, frame.graph.import_image("fog light", before->light));
  pass.uniforms(view_slot, frame.view.uniforms)
      .stores(0, light)
      .pipeline(shaders::light_fog_comp,
                {0, 0, 0, probes.effects(), plan.light.grid.cells.empty() ? 0U : 1U,
                 before != nullptr ? 1U : 0U})
      .run([=](graph::Commands& commands) mutable {
        constants.lights = commands[direct.lights];
        constants.light_grid = commands[direct.light_grid];
        constants.shadow_maps = commands[direct.shadows.maps];
        commands.push(constants);
        commands.dispatch_patches({desc.width, desc.height}, desc.depth);
      });
  return light;
}

}  // namespace

graph::ImageRef add_fog(const Frame& frame, const DirectLight& direct, const ProbeBuffers& probes) {
  if (!frame.plan.fog) return {};
  const FogPlan& fog = *frame.plan.fog;
  const graph::ImageRef light = add_froxel_light(frame, fog, direct, probes);
  const graph::ImageRef sums =
      frame.graph.create_image("fog", froxel_grid(fog, fog_slice_count + 1));
  const graph::BufferRef volumes = frame.add_array("fog volumes", fog.volumes);
  frame.graph.add_compute_pass("sum fog")
      .uniforms(view_slot, frame.view.uniforms)
      .uniforms(lighting_slot, direct.uniforms)
      .fetches(first_free_sampled_slot, light)
      .stores(0, sums)
      .reads({volumes})
      .pipeline(shaders::sum_fog_comp)
      .run([&fog, volumes](graph::Commands& commands) {
        commands.push(
            SumFog{commands[volumes], static_cast<uint32_t>(fog.volumes.size()), fog.everywhere});
        commands.dispatch_patches(fog.columns);
      });
  return sums;
}

void add_far_fog(const Frame& frame, const Lighting& lighting, const Surfaces& surfaces) {
  if (!lighting.fog) return;
  frame.graph.add_raster_pass("far fog")
      .color(surfaces.color, graph::keep)
      .depth_test(surfaces.depth)
      .uniforms(view_slot, frame.jittered_view.uniforms)
      .uniforms(lighting_slot, lighting.direct.uniforms)
      .samples(fog_slot, lighting.fog)
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::far_fog_frag,
                 .depth = gpu::DepthMode::test,
                 .blends = true})
      .run(&graph::Commands::draw_full_screen);
}

}  // namespace diorama::render::vulkan
