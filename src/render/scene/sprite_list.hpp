#pragma once

#include "render/scene/material_store.hpp"

namespace diorama::render {

/// Mirrors the sprites that show at the scene's time.
class SpriteList {
 public:
  /// Uploads them only if they look different.
  void update(const Scene& scene, const MaterialStore& materials, gpu::Uploader& uploader);

  const DeviceArray<SpriteData>& sprites() const { return sprites_; }
  const Box& bounds() const { return bounds_; }

  /// Asks for every page of the flipbooks in use, in full, so that none is missing when its turn
  /// comes. `pixels_per_uv` is a frame's `texture_demand`.
  void demand(std::span<float> pixels_per_uv) const;

 private:
  DeviceArray<SpriteData> sprites_{"sprites"};
  std::vector<uint32_t> pages_;  // In the table of materials.
  Box bounds_;
};

}  // namespace diorama::render
