#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

graph::ImageRef add_resolve(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces) {
  if (!surfaces.multisampled) return surfaces.color;
  const graph::ImageRef resolved = graph.create_image("resolved colour", view.target(light_format));
  graph.add_raster_pass("resolve").color(surfaces.color, graph::keep, resolved);
  return resolved;
}

}  // namespace diorama::render::vulkan
