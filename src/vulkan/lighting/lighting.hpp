#pragma once

#include "vulkan/frame/frame.hpp"
#include "vulkan/lighting/slots.h"

namespace diorama::render::vulkan {

/// Shadow maps as the passes of one frame see them.
struct FrameShadows {
  graph::BufferRef maps;  ///< A `ShadowMapData` for each of `images`.
  std::vector<graph::ImageRef> images;

  void bind(graph::PassBuilder& pass) const;
};

/// What keeps the environment's light from the surfaces in view. Empty if the plan has none.
struct FrameOcclusion {
  graph::ImageRef image;
  std::vector<graph::ImageRef> source_maps;  ///< The shadow maps that went into it.
};

/// The light that comes straight from the lamps and the environment, and what blocks it.
struct DirectLight {
  graph::BufferRef uniforms;  ///< A `LightingData`.
  graph::BufferRef lights;    ///< In the order of the light grid.
  graph::BufferRef light_grid;
  FrameShadows shadows;
  FrameOcclusion occlusion;
  FrameEnvironment environment;

  void bind(graph::PassBuilder& pass) const;
};

DirectLight add_direct_light(const Frame& frame, const FrameShadows& shadows,
                             const FrameOcclusion& occlusion);

/// Null if the frame has no probes.
struct ProbeBuffers {
  graph::BufferRef volume;
  graph::BufferRef probes;

  uint32_t effects() const { return volume ? effect_probes : 0; }
  void bind(graph::PassBuilder& pass) const;
};

/// What rays from the surfaces in view found, as signals.h lists. Empty if none were sent.
struct RaySignals {
  graph::ImageRef guide;  ///< The small G-buffer of those surfaces.
  std::vector<graph::ImageRef> images;
};

/// All that lights the surfaces of one frame.
struct Lighting {
  DirectLight direct;
  ProbeBuffers probes;
  RaySignals signals;
  graph::ImageRef fog;             ///< Null if there is none.
  graph::ImageRef hardware_rates;  ///< How finely opaque surfaces are lit, or null for every pixel.

  /// The `effect_` bits of pass_flags.h.
  uint32_t effects() const;

  /// Declares what lit shaders read.
  void bind(graph::PassBuilder& pass) const;
};

}  // namespace diorama::render::vulkan
