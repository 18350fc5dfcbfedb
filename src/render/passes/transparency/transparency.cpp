#include "render/passes/transparency/transparency.hpp"

#include <algorithm>

#include <shaders.hpp>

#include "render/passes/fill.hpp"
#include "render/passes/transparency/transparency.h"

namespace diorama::render {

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

graph::ImageRef add_transparency(graph::Graph& graph, const SurfaceInputs& inputs,
                                 const Surfaces& surfaces, graph::BufferRef counters,
                                 uint32_t capacity) {
  const auto is_blended = [&](const DrawState& state) {
    return state.has(feature_blended) && is_filled(state, inputs.options);
  };
  if (std::ranges::none_of(inputs.scene.buckets, [&](const Bucket& one) {
        return one.object_count > 0 && is_blended(one.state);
      })) {
    return add_resolve(graph, inputs.view, surfaces);
  }

  const glm::uvec2 size = inputs.view.data.resolution;
  const graph::BufferRef heads =
      add_filled_buffer(graph, "fragment lists", sizeof(uint32_t) * size.x * size.y, end_of_list);
  const graph::BufferRef pool = graph.create_buffer("fragment pool", capacity * sizeof(Fragment));
  const auto lists = [=](const graph::Commands& commands) {
    return FragmentLists{commands[heads], commands[pool]};
  };
  const uint32_t features = surfaces.multisampled ? feature_multisampled : 0;

  graph::PassBuilder gather = add_surface_pass(graph, "gather transparent", inputs.draws);
  gather.depth_test(surfaces.depth).updates({heads, counters}).writes({pool});
  if (surfaces.multisampled) gather.fetches(opaque_depth_slot, surfaces.depth);
  const SceneDraws draws(
      gather, inputs, {.fragment = &shaders::gather_fragments_frag, .depth = gpu::DepthMode::test},
      features, is_blended);
  gather.run([=](graph::Commands& commands) {
    commands.push(
        GatherFragments{draws.constants(commands), lists(commands), commands[counters], capacity});
    draws.record(commands);
  });

  const graph::ImageRef blended =
      graph.create_image("blended colour", inputs.view.target(light_format));
  graph.add_raster_pass("blend transparent")
      .color(blended, graph::overwrite)
      .uniforms(view_slot, inputs.view.uniforms)
      .fetches(surfaces.multisampled ? opaque_samples_slot : opaque_color_slot, surfaces.color)
      .reads({heads, pool})
      .pipeline({&shaders::full_screen_vert, &shaders::blend_fragments_frag, {features}})
      .run([=](graph::Commands& commands) {
        commands.push(lists(commands));
        commands.draw_full_screen();
      });
  return blended;
}

}  // namespace diorama::render
