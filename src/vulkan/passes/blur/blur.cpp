#include "vulkan/passes/blur/blur.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "image/mips.hpp"

namespace diorama::render::vulkan {

graph::ImageRef add_halved(graph::Graph& graph, graph::ImageRef image) {
  gpu::ImageDesc desc = graph.desc(image);
  desc.width = std::max(desc.width / 2, 1U);
  desc.height = std::max(desc.height / 2, 1U);
  const graph::ImageRef half = graph.create_image("halved colour", desc);
  graph.add_raster_pass("blur")
      .color(half, graph::overwrite)
      .samples(0, image)
      .pipeline({&shaders::full_screen_vert, &shaders::halve_frag})
      .run([=](graph::Commands& commands) {
        commands.push(1.0F / glm::vec2(desc.width, desc.height));
        commands.draw_full_screen();
      });
  return half;
}

graph::ImageRef add_blurred_mips(graph::Graph& graph, graph::ImageRef image) {
  gpu::ImageDesc desc = graph.desc(image);
  desc.levels = mip_level_count(desc.width, desc.height);
  std::vector levels{image};
  while (levels.size() < desc.levels) levels.push_back(add_halved(graph, levels.back()));

  const graph::ImageRef chain = graph.create_image("blurred colour", desc);
  graph::PassBuilder pass = graph.add_transfer_pass("blur");
  for (const graph::ImageRef level : levels) pass.use(level, graph::use::copy_source);
  pass.use(chain, graph::use::copy_target).run([=](graph::Commands& commands) {
    for (uint32_t level = 0; level < levels.size(); ++level)
      commands.copy(levels[level], chain, level);
  });
  return chain;
}

}  // namespace diorama::render::vulkan
