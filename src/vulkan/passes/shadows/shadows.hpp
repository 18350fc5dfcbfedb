#pragma once

#include "plan/frame/shadow_cache.hpp"
#include "vulkan/lighting/lighting.hpp"

namespace diorama::render::vulkan {

/// Draws the shadow maps that earlier frames have not left.
class ShadowMaps {
 public:
  FrameShadows add(const Frame& frame, std::span<const ShadowView> views);

 private:
  struct Texels {
    gpu::OwnedImage image;
    gpu::OwnedTextureEntry entry;
  };

  static Texels make_texels(gpu::Context& context, glm::uvec2 size);

  ShadowCache<Texels> cache_;
  Revision side_overflow_ = 0;
};

/// The maps of the plan's punctual lights.
FrameShadows add_shadows(const Frame& frame);

}  // namespace diorama::render::vulkan
