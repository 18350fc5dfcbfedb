#pragma once

#include "diorama/fog.hpp"
#include "render/passes/surfaces/surfaces.hpp"
#include "render/passes/temporal/temporal_sample.hpp"

namespace diorama::render {

inline bool has_fog(const Options& options, std::span<const FogVolume> volumes) {
  return options.fog.density > 0 || !volumes.empty();
}

/// Throws `Error` for a volume that cannot be drawn.
void validate(std::span<const FogVolume> volumes);

/// Slices that are thin near the camera, and reach past all that is in `scene` and `volumes`.
FogSlices slice_fog(const FrameView& view, const FrameScene& scene, const Options::Fog& options,
                    std::span<const FogVolume> volumes);

/// Lights the fog in view, and keeps that light from frame to frame.
class Fog {
 public:
  explicit Fog(gpu::Resources& resources) : resources_(resources) {}

  /// Returns the image for fog.glsl, or null if there is no fog. `view` has no jitter.
  graph::ImageRef add(graph::Graph& graph, const FrameView& view, const Lighting& lighting,
                      const Options& options, std::span<const FogVolume> volumes,
                      const TemporalSample& sample);
  void keep() { std::swap(kept_, next_); }
  void release() { kept_ = {}, next_ = {}; }

 private:
  struct Slot {
    gpu::OwnedImage light;
    FrameView view{};
    FogSlices slices{};
  };

  graph::ImageRef add_light(graph::Graph& graph, const FrameView& view, const Lighting& lighting,
                            const Options::Fog& options, const TemporalSample& sample);

  gpu::Resources& resources_;
  Slot kept_;
  Slot next_;
};

/// Lays the fog over the background, wherever `surfaces` is empty.
void add_far_fog(graph::Graph& graph, const FrameView& view, const Lighting& lighting,
                 const Surfaces& surfaces);

}  // namespace diorama::render
