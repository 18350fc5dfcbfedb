#pragma once

#include "vulkan/lighting/lighting.hpp"

namespace diorama::render::vulkan {

/// Keeps shadow maps from frame to frame, and redraws one only if its view changed or something
/// within it did.
class ShadowMaps {
 public:
  FrameShadows add(const Frame& frame, std::span<const ShadowView> views);

 private:
  struct Map {
    gpu::OwnedImage image;
    gpu::OwnedTextureEntry entry;
    ShadowView drawn;
    Revision checked = 0;  // When it was last known to be right.
  };

  Map take_map(gpu::Context& context, const ShadowView& view);

  std::vector<Map> maps_;
  Revision side_overflow_ = 0;
};

/// The maps of the plan's punctual lights.
FrameShadows add_shadows(const Frame& frame);

}  // namespace diorama::render::vulkan
