#include "vulkan/passes/custom/custom_passes.hpp"

#include <shaders.hpp>

#include "base/fail.hpp"
#include "graph/commands.hpp"

namespace diorama::render::vulkan {

using UserConstants = std::array<float, gpu::push_constant_size / sizeof(float)>;

void check_custom_passes(std::span<const CustomPass> passes) {
  for (const CustomPass& pass : passes) {
    if (!gpu::is_spirv(pass.spirv.span()))
      fail(ErrorKind::usage, "the code of pass '{}' is not SPIR-V", pass.name);
    if (pass.constants.size() > UserConstants().size())
      fail(ErrorKind::usage, "pass '{}' has more than {} constants", pass.name,
           UserConstants().size());
  }
}

graph::ImageRef add_custom_passes(const Frame& frame, const Surfaces& surfaces,
                                  graph::ImageRef light) {
  graph::Graph& graph = frame.graph;
  const FrameView& view = frame.jittered_view;
  const std::vector<CustomPass>& passes = frame.plan.output.passes;
  if (passes.empty()) return light;
  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  const graph::ImageRef distances =
      graph.create_image("distances", view.target(VK_FORMAT_R32_SFLOAT));
  graph.add_raster_pass("distances")
      .color(distances, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(multisampled, surfaces.depth)
      .pipeline({&shaders::full_screen_vert, &shaders::write_distances_frag, {multisampled}})
      .run([](graph::Commands& commands) { commands.draw_full_screen(); });

  for (const CustomPass& pass : passes) {
    const gpu::Shader& shader = frame.context.pipelines.keep_shader(pass.spirv.span());
    UserConstants constants{};
    std::ranges::copy(pass.constants, constants.begin());
    const graph::ImageRef result = graph.create_image(pass.name, view.target(light_format));
    graph.add_raster_pass(pass.name)
        .color(result, graph::overwrite)
        .samples(0, std::exchange(light, result))
        .fetches(1, distances)
        .pipeline({&shaders::full_screen_vert, &shader})
        .run([constants](graph::Commands& commands) {
          commands.push(constants);
          commands.draw_full_screen();
        });
  }
  return light;
}

}  // namespace diorama::render::vulkan
