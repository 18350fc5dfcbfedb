#pragma once

#include "native/simd/fragments.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// A tile's blended and transmissive fragments, which it blends in the right order at every sample.
class TileLayers {
 public:
  /// Rasterises and shades those that lie before the opaque surfaces.
  void gather(const ShadingJob& job, size_t tile);
  bool empty() const { return layers_.empty(); }
  /// Of a pixel, counted in rows of the tile. It is 0 if that has no layer.
  float nearest_depth(int pixel) const {
    return empty() || starts_[pixel] == starts_[pixel + 1] ? 0
                                                           : layers_[order_[starts_[pixel]]].depth;
  }

  /// Blends them over `samples`, which has each pixel's in turn, into `light`. Both are in rows of
  /// a tile. The nearest glass is left for later: it joins the job's list and the visibility
  /// buffer, and what lies behind it goes into `backdrop` in place of `light`.
  void blend(const ShadingJob& job, size_t tile, const glm::vec4* samples, glm::vec4* light,
             glm::vec4* backdrop);

  /// Writes a colour for the number of layers in each pixel.
  void show_counts(glm::vec4* light) const;

 private:
  struct Layer {
    glm::vec4 color;    // Premultiplied.
    glm::vec4 through;  // The share that passes, of each channel and of alpha.
    float depth;
    uint32_t node;  // Orders layers of equal depth.
    bool is_glass;
  };
  struct Blend;

  void shade(const ShadingJob& job, glm::ivec2 corner);
  void sort_by_pixel();
  Blend blend_sample(std::span<const uint32_t> order, int sample, const glm::vec4& opaque) const;

  std::vector<Fragment> fragments_;
  std::vector<Layer> layers_;    // Of each fragment.
  std::vector<uint32_t> order_;  // The fragments of each pixel in turn, nearest first.
  std::array<uint32_t, tile_pixels + 1> starts_;
};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
