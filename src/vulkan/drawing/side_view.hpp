#pragma once

#include "vulkan/culling/culling.hpp"

namespace diorama::render::vulkan {

/// What a side view draws into, with one sample a pixel.
struct SideTargets {
  graph::ImageRef depth;
  graph::ImageRef color;  ///< If this is null, so are the rest.
  bool keeps_color = false;
  const gpu::Shader* fragment = nullptr;
  gpu::Constants constants;  ///< From the fifth on.
};

/// Culls the faces that `target.purpose` wants, and draws them without light.
void add_side_view(const Frame& frame, const char* name, const CullingView& target,
                   const SideTargets& targets);

}  // namespace diorama::render::vulkan
