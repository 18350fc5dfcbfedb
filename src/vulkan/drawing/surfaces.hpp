#pragma once

#include "vulkan/frame/frame.hpp"

namespace diorama::render::vulkan {

/// Linear light, premultiplied by coverage.
inline constexpr VkFormat light_format = VK_FORMAT_R16G16B16A16_SFLOAT;

/// The nearest opaque surface at each sample.
struct Surfaces {
  graph::ImageRef color;
  graph::ImageRef depth;
  bool multisampled = false;
};

/// The surfaces' colour with one sample a pixel.
graph::ImageRef add_resolve(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
