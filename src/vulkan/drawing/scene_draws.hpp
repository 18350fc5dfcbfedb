#pragma once

#include "graph/commands.hpp"
#include "vulkan/culling/culling.hpp"
#include "vulkan/drawing/surfaces.h"
#include "vulkan/lighting/lighting.hpp"

namespace diorama::render::vulkan {

/// How a pass draws what culling kept.
struct DrawStyle {
  /// The fragment shader, the fixed state, and any constants from the fifth on.
  gpu::GraphicsPipelineDesc pipeline;
  const Lighting* lighting = nullptr;            ///< Null for a pass that shades nothing.
  uint32_t flags = 0;                            ///< Of pass_flags.h.
  const gpu::Shader* masked_fragment = nullptr;  ///< If masked materials need another.
};

/// A raster pass whose shaders may be those that `draws` needs.
graph::PassBuilder add_surface_pass(graph::Graph& graph, std::string name, const DrawLists& draws);

/// One pass's draws: a call for each bucket, however many objects it holds.
class SceneDraws {
 public:
  /// Declares what drawing needs on `pass`, whose attachments must be declared already, and a
  /// pipeline for each bucket that `wanted` accepts.
  SceneDraws(graph::PassBuilder& pass, const Frame& frame, const FrameView& view,
             const DrawLists& lists, const DrawStyle& style,
             absl::FunctionRef<bool(const DrawState&)> wanted);

  /// What the pass must push before `record`, at the start of its constants.
  DrawSurfaces constants(const graph::Commands& commands) const;

  void record(graph::Commands& commands) const;

  /// Does both, for a pass that has no constants of its own.
  void operator()(graph::Commands& commands) const {
    commands.push(constants(commands));
    record(commands);
  }

 private:
  void draw(graph::Commands& commands, uint32_t bucket) const;

  const Frame& frame_;
  DrawLists lists_;
  DirectLight light_;
  std::vector<uint32_t> buckets_;
};

}  // namespace diorama::render::vulkan
