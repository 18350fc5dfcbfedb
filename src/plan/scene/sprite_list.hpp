#pragma once

#include "plan/scene/material_store.hpp"

namespace diorama::render {

/// Mirrors the sprites that show at the scene's time.
class SpriteList {
 public:
  /// Returns whether they look different.
  bool update(const Scene& scene, const MaterialStore& materials);

  const EditedArray<SpriteData>& sprites() const { return sprites_; }
  const Box& bounds() const { return bounds_; }

  /// Asks for every page of the flipbooks in use, in full, so that none is missing when its turn
  /// comes. `pixels_per_uv` is a frame's `texture_demand`.
  void demand(std::span<float> pixels_per_uv) const;

 private:
  EditedArray<SpriteData> sprites_;
  std::vector<uint32_t> pages_;  // In the table of materials.
  Box bounds_;
};

}  // namespace diorama::render
