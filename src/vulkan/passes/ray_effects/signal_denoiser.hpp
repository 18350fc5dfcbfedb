#pragma once

#include "vulkan/frame/frame.hpp"
#include "vulkan/passes/ray_effects/ray_effects.h"
#include "vulkan/passes/shading_rate/shading_rate.hpp"

namespace diorama::render::vulkan {

/// One frame's samples of the signals of ray_effects.h.
struct SignalSamples {
  graph::ImageRef guide;
  graph::ImageRef rates;
  std::vector<graph::ImageRef> images;  ///< Only the texels that the rates pick are written.
};

/// Averages the signals over frames, and then over each surface.
class SignalDenoiser {
 public:
  /// Makes the guide and the images, for other passes to fill before `add`.
  SignalSamples begin(const Frame& frame, const FrameView& view, graph::ImageRef rates,
                      uint32_t signal_count);

  /// Returns the smooth signals.
  std::vector<graph::ImageRef> add(const Frame& frame, const FrameView& view,
                                   const SignalSamples& samples);

 private:
  struct Slot {
    gpu::OwnedImage guide;
    gpu::OwnedImage tallies;
    std::vector<gpu::OwnedImage> signals;
    PlacedView view;
  };

  PingPong<Slot> slots_;
};

}  // namespace diorama::render::vulkan
