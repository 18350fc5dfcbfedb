#pragma once

#include "diorama/progress.hpp"
#include "environment/sources.hpp"

namespace diorama::render {

/// Four half floats.
using HalfTexel = uint64_t;

/// The unfiltered environment, equirectangular.
struct Panorama {
  glm::uvec2 size{0};
  std::vector<HalfTexel> texels;
  float scale = 1.0F;  ///< Multiplies them.
};

/// What shading needs of an environment, as lighting_data.h lays out, in one block of bytes.
struct FilteredMaps {
  /// Raise this whenever the filtering or the albedo table changes.
  static constexpr uint32_t version = 4;
  static size_t size_in_bytes();

  /// A cube map's six faces follow one another.
  std::span<const HalfTexel> reflection(uint32_t level) const;
  std::span<const HalfTexel> irradiance() const;
  std::span<const HalfTexel> albedo_table() const;
  EnvironmentSources sources() const;

  Bytes bytes;
};

/// `rgba32f`, with NaN and negative values made black and infinite ones merely very bright. An
/// empty image gives the built-in studio.
Image clean_radiance(const Image& image);

/// These two take clean radiance.
FilteredMaps filter_environment(const Image& radiance, const ProgressCallback& progress);
/// Halves `radiance` until no side exceeds `largest_side`.
Panorama make_panorama(Image radiance, uint32_t largest_side);

}  // namespace diorama::render
