#include "vulkan/passes/overlay/overlay.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/drawing/side_view.hpp"
#include "vulkan/passes/overlay/overlay.h"

namespace diorama::render::vulkan {
namespace {

/// Adds passes that blend over one image, which the first of them clears.
class OverlayPainter {
 public:
  OverlayPainter(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces)
      : graph_(graph), view_(view), surfaces_(surfaces) {}

  graph::ImageRef image() const { return image_; }

  void add_grid(double height) {
    const std::optional<GridData> grid = plan_grid(view_, height);
    if (!grid) return;
    against_depth("grid", shaders::full_screen_vert, shaders::grid_frag)
        .run([=](graph::Commands& commands) {
          commands.push(*grid);
          commands.draw_full_screen();
        });
  }

  void add_outline(const Frame& frame, const Overlay& overlay) {
    const graph::ImageRef depth =
        graph_.create_image("selection", view_.target(VK_FORMAT_D32_SFLOAT));
    CullingView selection = side_view(frame, view_, Purpose::picture);
    selection.only = frame.plan.scene.selection();
    add_side_view(frame, "selection", selection, {depth});
    const DrawOutline outline{premultiplied_linear(overlay.outline_color), overlay.outline_width};
    paint("outline")
        .fetches(0, depth)
        .pipeline({.vertex = &shaders::full_screen_vert,
                   .fragment = &shaders::outline_frag,
                   .blends = true})
        .run([=](graph::Commands& commands) {
          commands.push(outline);
          commands.draw_full_screen();
        });
  }

  void add_lines(std::span<const Line> lines) {
    std::vector<LineData> data(lines.size());
    std::ranges::transform(lines, data.begin(), [&](const Line& line) {
      return LineData{premultiplied_linear(line.color), line.from - view_.position, line.width,
                      line.to - view_.position, line.hidden_opacity};
    });
    const graph::BufferRef buffer = graph_.add_data("lines", std::as_bytes(std::span(data)));
    against_depth("lines", shaders::line_vert, shaders::line_frag)
        .reads({buffer})
        .run([buffer, count = static_cast<uint32_t>(data.size())](graph::Commands& commands) {
          commands.push(commands[buffer]);
          commands.draw_quads(count);
        });
  }

 private:
  graph::PassBuilder paint(const char* name) {
    const graph::Load load = image_ ? graph::keep : graph::clear;
    if (!image_) image_ = graph_.create_image("overlay", view_.target(light_format));
    return graph_.add_raster_pass(name).color(image_, load);
  }

  graph::PassBuilder against_depth(const char* name, const gpu::Shader& vertex,
                                   const gpu::Shader& fragment) {
    const uint32_t multisampled = surfaces_.multisampled ? 1 : 0;
    return paint(name)
        .uniforms(view_slot, view_.uniforms)
        .fetches(multisampled, surfaces_.depth)
        .pipeline({.vertex = &vertex,
                   .fragment = &fragment,
                   .constants = {multisampled},
                   .blends = true});
  }

  graph::Graph& graph_;
  const FrameView& view_;
  const Surfaces& surfaces_;
  graph::ImageRef image_;
};

}  // namespace

graph::ImageRef add_overlay(const Frame& frame, const Surfaces& surfaces) {
  const Overlay& overlay = frame.plan.output.overlay;
  OverlayPainter painter(frame.graph, frame.view, surfaces);
  if (overlay.grid_height) painter.add_grid(*overlay.grid_height);
  if (!frame.plan.scene.selection().empty()) painter.add_outline(frame, overlay);
  if (!overlay.lines.empty()) painter.add_lines(overlay.lines);
  return painter.image();
}

}  // namespace diorama::render::vulkan
