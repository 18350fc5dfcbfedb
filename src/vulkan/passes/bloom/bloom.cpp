#include "vulkan/passes/bloom/bloom.hpp"

#include <glm/vec3.hpp>
#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/passes/blur/blur.hpp"

namespace diorama::render::vulkan {

graph::ImageRef add_bloom(graph::Graph& graph, graph::ImageRef light,
                          const Options::Bloom& options) {
  if (options.strength == 0) return {};
  constexpr uint32_t widest_level_height = 16;
  std::vector levels{add_halved(graph, light)};
  while (graph.desc(levels.back()).height > widest_level_height)
    levels.push_back(add_halved(graph, levels.back()));

  graph::ImageRef wider = levels.back();
  for (size_t count = 2; count <= levels.size(); ++count) {
    const graph::ImageRef level = levels[levels.size() - count];
    const gpu::ImageDesc desc = graph.desc(level);
    const graph::ImageRef mixed = graph.create_image("bloom", desc);
    graph.add_raster_pass("bloom")
        .color(mixed, graph::overwrite)
        .fetches(0, level)
        .samples(1, wider)
        .pipeline({&shaders::full_screen_vert, &shaders::spread_frag})
        .run([=](graph::Commands& commands) {
          commands.push(1.0F / glm::vec3(desc.width, desc.height, count));
          commands.draw_full_screen();
        });
    wider = mixed;
  }
  return wider;
}

}  // namespace diorama::render::vulkan
