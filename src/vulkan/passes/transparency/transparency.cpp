#include "vulkan/passes/transparency/transparency.hpp"

#include <algorithm>

#include <shaders.hpp>

#include "vulkan/frame/fill.hpp"

namespace diorama::render::vulkan {
namespace {

graph::ImageRef add_blend(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces,
                          const TransparentLayers& layers, bool is_behind_glass) {
  const uint32_t features = layers.has_transmission ? feature_transmission : 0;
  const uint32_t flags = surfaces.multisampled ? pass_multisampled : 0;
  const graph::ImageRef blended = graph.create_image("blended colour", view.target(light_format));
  graph.add_raster_pass("blend transparent")
      .color(blended, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(surfaces.multisampled ? opaque_samples_slot : opaque_color_slot, surfaces.color)
      .reads({layers.heads, layers.pool})
      .pipeline({&shaders::full_screen_vert,
                 &shaders::blend_fragments_frag,
                 {features, 0, layers.as_heat_map ? debug_layers : debug_off, flags,
                  is_behind_glass ? 1U : 0U}})
      .run([=](graph::Commands& commands) {
        commands.push(FragmentLists{commands[layers.heads], commands[layers.pool]});
        commands.draw_full_screen();
      });
  return blended;
}

}  // namespace

FragmentBudget::FragmentBudget(const gpu::Capabilities& capabilities)
    : limit_(static_cast<uint32_t>(
          std::min<uint64_t>(end_of_list, capabilities.max_buffer_size / 2 / sizeof(Fragment)))) {}

uint32_t FragmentBudget::capacity(glm::uvec2 resolution) const {
  const uint64_t two_layers = uint64_t{2} * resolution.x * resolution.y;
  return fragments_.capacity(two_layers, limit_);
}

Shortage FragmentBudget::review(const Counters& counters, uint32_t had) {
  return fragments_.review(counters.transparent_fragments, had);
}

void TransparentLayers::bind(graph::PassBuilder& pass, const Surfaces& surfaces) const {
  pass.depth_test(surfaces.depth).updates({heads, counters});
  if (surfaces.multisampled) pass.fetches(opaque_depth_slot, surfaces.depth);
}

FragmentSink TransparentLayers::sink(const graph::Commands& commands) const {
  return {{commands[heads], commands[pool]}, commands[counters], capacity};
}

TransparentLayers add_transparent_layers(const Frame& frame, const DrawLists& draws,
                                         const Lighting& lighting, const Surfaces& surfaces) {
  graph::Graph& graph = frame.graph;
  const bool takes_all = frame.plan.options.debug.view == DebugView::overdraw;
  const auto is_layer = [&](const DrawState& state) { return frame.plan.is_layer(state); };
  const auto has_layers_with = [&](uint32_t feature) {
    return frame.plan.scene.has_objects(
        [&](const DrawState& state) { return is_layer(state) && state.has(feature); });
  };
  TransparentLayers layers{
      .counters = frame.feedback.counters,
      .capacity = frame.fragment_capacity,
      .has_blends = has_layers_with(feature_blended) || frame.scene.sprite_count > 0,
      .has_transmission = has_layers_with(feature_transmission)};
  layers.as_heat_map = frame.plan.counts_layers();
  if (!layers.has_blends && !layers.has_transmission && !layers.as_heat_map) return layers;
  const glm::uvec2 size = frame.view.size();
  layers.heads =
      add_filled_buffer(graph, "fragment lists", sizeof(uint32_t) * size.x * size.y, end_of_list);
  layers.pool = graph.create_array<Fragment>("fragment pool", layers.capacity);

  graph::PassBuilder pass = add_surface_pass(graph, "gather transparent", draws);
  layers.bind(pass.writes({layers.pool}), surfaces);
  const DrawStyle style{
      .pipeline = {.fragment = &shaders::gather_fragments_frag,
                   .depth = takes_all ? gpu::DepthMode::ignore : gpu::DepthMode::test},
      .lighting = &lighting};
  const SceneDraws calls(pass, frame, frame.jittered_view, draws, style, is_layer);
  pass.run([=](graph::Commands& commands) {
    commands.push(GatherFragments{calls.constants(commands), layers.sink(commands)});
    calls.record(commands);
  });
  return layers;
}

graph::ImageRef add_backdrop(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces,
                             const TransparentLayers& layers) {
  return add_blend(graph, view, surfaces, layers, true);
}

graph::ImageRef add_transparency(graph::Graph& graph, const FrameView& view,
                                 const Surfaces& surfaces, const TransparentLayers& layers) {
  return layers.has_blends || layers.as_heat_map ? add_blend(graph, view, surfaces, layers, false)
                                                 : add_resolve(graph, view, surfaces);
}

}  // namespace diorama::render::vulkan
