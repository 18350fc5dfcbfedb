#pragma once

#include "diorama/overlay.hpp"
#include "render/passes/custom/custom_passes.hpp"
#include "render/passes/exposure/exposure.hpp"
#include "render/passes/occlusion/occlusion.hpp"
#include "render/passes/temporal/history.hpp"

namespace diorama::render {

struct FrameInputs {
  CullingInputs culling;  ///< With the scene, the view and the options.
  FrameEnvironment environment;
  const Overlay& overlay;
  std::span<const CustomPass> passes;
  std::optional<FrameView> frozen;  ///< Is culled for instead.
  TemporalSample sample;
  PixelFormat format = PixelFormat::rgba8;
  uint32_t fragment_capacity = 0;
  std::optional<EarlierExposure> earlier_exposure;
};

/// The effects that keep something from one frame to the next.
struct LastingEffects {
  explicit LastingEffects(gpu::Context& context)
      : shadows(context), occlusion(context), history(context.resources) {}

  ShadowMaps shadows;
  AmbientOcclusion occlusion;
  History history;
  CustomPasses custom;
};

/// What a debug view must leave out to show true values.
Options for_debug_view(Options options);

/// Adds the passes of one frame, and returns its picture.
graph::ImageRef add_frame(graph::Graph& graph, const FrameInputs& inputs, LastingEffects& effects);

}  // namespace diorama::render
