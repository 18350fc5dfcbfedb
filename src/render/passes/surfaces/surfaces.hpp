#pragma once

#include "render/passes/surfaces/scene_draws.hpp"

namespace diorama::render {

/// Linear light, premultiplied by coverage.
inline constexpr VkFormat light_format = VK_FORMAT_R16G16B16A16_SFLOAT;

/// The nearest opaque surface at each sample.
struct Surfaces {
  graph::ImageRef color;
  graph::ImageRef depth;
  bool multisampled = false;
};

/// Whether the options leave a bucket for the rasteriser to fill.
bool is_filled(const DrawState& state, const Options& options);

/// What tinted glass shows where nothing lies behind it: a linear colour, and in alpha whether that
/// stands in for the environment.
glm::vec4 stand_in_background(const Options::Background& options);

/// Draws the opaque and masked materials over transparent black.
Surfaces add_opaque(graph::Graph& graph, const SurfaceInputs& inputs);

/// Adds those of culling's second phase.
void add_late_opaque(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces);

/// Draws the edges of all triangles into `surfaces`, if the options ask for them.
void add_wireframe(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces);

/// The surfaces' colour with one sample a pixel.
graph::ImageRef add_resolve(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces);

}  // namespace diorama::render
