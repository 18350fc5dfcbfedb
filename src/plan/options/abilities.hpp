#pragma once

#include <cstdint>
#include <string>

namespace diorama::render {

/// What the plan must know of a back end.
struct Abilities {
  std::string name;           ///< Of the device, for messages.
  uint32_t largest_side = 0;  ///< Of a picture or a texture.
  bool draws_wireframes = false;
  bool traces_rays = false;
  bool traces_only_paths = false;  ///< A few denoised paths then stand in for ray-traced effects.
  bool samples_bc7 = false;

  // What the texture options mean when they are left to the device.
  bool prefers_bc7 = false;
  float anisotropy = 1.0F;
  uint64_t texture_memory = 0;  ///< In bytes.
};

}  // namespace diorama::render
