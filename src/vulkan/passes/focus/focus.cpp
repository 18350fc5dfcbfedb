#include "vulkan/passes/focus/focus.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/passes/focus/focus.h"

namespace diorama::render::vulkan {

graph::ImageRef add_depth_of_field(graph::Graph& graph, const FrameView& view,
                                   graph::ImageRef light, const Surfaces& surfaces,
                                   const Options::Focus& options) {
  if (options.blur == 0) return light;
  const glm::uvec2 size = view.data.resolution + 1U;
  const graph::BufferRef table =
      graph.create_array<WideSum>("summed areas", size_t{size.x} * size.y);
  const float radius = options.blur / 100 * static_cast<float>(view.data.resolution.y);
  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  for (const uint32_t step : {0U, 1U}) {
    graph::PassBuilder pass = graph.add_compute_pass("summed areas");
    step == 0 ? pass.fetches(multisampled, surfaces.depth).fetches(2, light).writes({table})
              : pass.updates({table});
    pass.uniforms(view_slot, view.uniforms)
        .pipeline(shaders::sum_areas_comp, {multisampled, step})
        .run([=](graph::Commands& commands) {
          commands.push(BlurByDepth{commands[table], options.distance, radius});
          commands.dispatch_list(step == 0 ? size.y : size.x);
        });
  }

  const graph::ImageRef blurred = graph.create_image("focused colour", view.target(light_format));
  graph.add_raster_pass("depth of field")
      .color(blurred, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(multisampled, surfaces.depth)
      .reads({table})
      .pipeline({&shaders::full_screen_vert, &shaders::blur_by_depth_frag, {multisampled}})
      .run([=](graph::Commands& commands) {
        commands.push(BlurByDepth{commands[table], options.distance, radius});
        commands.draw_full_screen();
      });
  return blurred;
}

}  // namespace diorama::render::vulkan
