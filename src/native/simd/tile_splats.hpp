#pragma once

#include "native/simd/layers.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// Blends the splats of a tile from front to back, in the two layers that `SplatPlan` describes.
class TileSplats {
 public:
  /// Writes the front layer to the job, and returns whether the other holds anything.
  bool blend(const ShadingJob& job, size_t tile, const TileLayers& layers);

  /// Lays that other over `samples`, which has each pixel's in turn, in rows of a tile.
  void join_light(const ShadingJob& job, size_t tile, glm::vec4* samples) const;

 private:
  using Channel = std::array<float, tile_pixels>;  // By `place_in_tile`.
  struct Layer {
    Channel red;
    Channel green;
    Channel blue;
    Channel passing;

    void clear();
    void add(int place, const glm::vec3& color, Float alpha);
    glm::vec4 at(int place) const {
      return {red[place], green[place], blue[place], 1 - passing[place]};
    }
  };

  void find_limits(const ShadingJob& job, size_t tile, const TileLayers& layers);
  bool is_covered() const;
  bool add_splats(const ShadingJob& job, size_t tile);

  alignas(64) Layer front_;
  alignas(64) Layer behind_;
  alignas(64) Channel nearest_;  // The depths of each pixel's surfaces.
  alignas(64) Channel farthest_;
};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
