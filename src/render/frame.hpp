#pragma once

#include "diorama/overlay.hpp"
#include "render/passes/custom/custom_passes.hpp"
#include "render/passes/exposure/exposure.hpp"
#include "render/passes/fog/fog.hpp"
#include "render/passes/occlusion/occlusion.hpp"
#include "render/passes/path_tracing/path_tracer.hpp"
#include "render/passes/ray_effects/ray_effects.hpp"
#include "render/passes/temporal/history.hpp"

namespace diorama::render {

struct FrameInputs {
  CullingInputs culling;  ///< With the scene, the view and the options.
  FrameEnvironment environment;
  const Overlay& overlay;
  std::span<const FogVolume> fog_volumes;
  std::span<const CustomPass> passes;
  std::optional<FrameView> frozen;  ///< Is culled for instead.
  TemporalSample sample;
  bool needs_picture = true;  ///< Otherwise it is drawn only for what it leaves to later frames.
  PixelFormat format = PixelFormat::rgba8;
  uint32_t fragment_capacity = 0;
  std::optional<EarlierExposure> earlier_exposure;
};

/// The effects that keep something from one frame to the next.
struct LastingEffects {
  explicit LastingEffects(gpu::Context& context)
      : shadows(context),
        occlusion(context),
        rays(context),
        paths(context.resources),
        fog(context.resources),
        history(context.resources) {}

  ShadowMaps shadows;
  AmbientOcclusion occlusion;
  std::optional<RayScene> ray_scene;  ///< Kept only while frames trace.
  RayEffects rays;
  PathTracer paths;
  Fog fog;
  History history;
  CustomPasses custom;
};

/// Adds the passes of one frame, and returns its picture, which may be null unless it is needed.
graph::ImageRef add_frame(graph::Graph& graph, const FrameInputs& inputs, LastingEffects& effects);

}  // namespace diorama::render
