#pragma once

#include <absl/functional/function_ref.h>

#include "graph/commands.hpp"
#include "render/lighting.hpp"
#include "render/passes/culling/culling.hpp"
#include "render/passes/surfaces/surfaces.h"

namespace diorama::render {

/// All that a pass needs to draw the scene's lit surfaces.
struct SurfaceInputs {
  FrameScene scene;
  FrameView view;
  DrawLists draws;
  Lighting lighting;  ///< Left empty for passes that draw only depth.
  Options options;
};

/// A raster pass whose shaders may be those that `draws` needs.
graph::PassBuilder add_surface_pass(graph::Graph& graph, std::string name, const DrawLists& draws);

/// One pass's draws: a call for each bucket, however many objects it holds.
class SceneDraws {
 public:
  /// Declares what drawing needs on `pass`, whose attachments must be declared already, and a
  /// pipeline for each bucket that `wanted` accepts. `pipeline` gives the fragment shader and the
  /// fixed state, and any constants from the fifth on; `pass_features` join each bucket's.
  SceneDraws(graph::PassBuilder& pass, const SurfaceInputs& inputs,
             const gpu::GraphicsPipelineDesc& pipeline, uint32_t pass_features,
             absl::FunctionRef<bool(const DrawState&)> wanted);

  /// What the pass must push before `record`, at the start of its constants.
  DrawSurfaces constants(const graph::Commands& commands) const;

  void record(graph::Commands& commands) const;

 private:
  void draw(graph::Commands& commands, uint32_t bucket) const;

  SurfaceInputs inputs_;
  std::vector<uint32_t> buckets_;
};

}  // namespace diorama::render
