#include "render/passes/overlay/overlay.hpp"

#include <shaders.hpp>

#include "image/color.hpp"
#include "render/passes/overlay/overlay.h"

namespace diorama::render {

graph::ImageRef add_overlay(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces,
                            const Overlay& overlay) {
  if (overlay.lines.empty()) return {};
  std::vector<LineData> data;
  for (const Line& line : overlay.lines) {
    data.push_back({glm::vec4(srgb_to_linear(glm::vec3(line.color)), 1) * line.color.a,
                    line.from - view.position, line.width, line.to - view.position,
                    line.hidden_opacity});
  }
  const graph::BufferRef lines = graph.add_data("lines", std::as_bytes(std::span(data)));
  const graph::ImageRef image = graph.create_image("overlay", view.target(light_format));
  const uint32_t multisampled = surfaces.multisampled ? 1 : 0;
  graph.add_raster_pass("overlay")
      .color(image, graph::clear)
      .uniforms(view_slot, view.uniforms)
      .fetches(multisampled, surfaces.depth)
      .reads({lines})
      .pipeline({.vertex = &shaders::line_vert,
                 .fragment = &shaders::line_frag,
                 .constants = {multisampled},
                 .blends = true})
      .run([lines, count = static_cast<uint32_t>(data.size())](graph::Commands& commands) {
        commands.push(commands[lines]);
        commands.draw_quads(count);
      });
  return image;
}

}  // namespace diorama::render
