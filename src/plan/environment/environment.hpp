#pragma once

#include <filesystem>

#include "diorama/image.hpp"
#include "diorama/progress.hpp"
#include "plan/environment/sources.hpp"
#include "plan/scene/revisions.hpp"

namespace diorama::render {

/// Four half floats.
using HalfTexel = uint64_t;

/// The unfiltered environment, equirectangular.
struct Panorama {
  glm::uvec2 size{0};
  std::vector<HalfTexel> texels;
  float scale = 1.0F;  ///< Multiplies them.
};

/// The light from all around, prefiltered as lighting_data.h lays out. Each environment is
/// filtered once, and then found in the cache.
class Environment {
 public:
  /// An empty `cache_folder` keeps nothing on disk.
  explicit Environment(const std::filesystem::path& cache_folder);

  /// An empty `image` is the built-in studio. Costs nothing if it is the same as last time.
  void update(const Image& image, const ProgressCallback& progress);

  Revision revision() const { return revision_; }

  /// A cube map's six faces follow one another.
  std::span<const HalfTexel> reflection(uint32_t level) const;
  std::span<const HalfTexel> irradiance() const;
  std::span<const HalfTexel> albedo_table() const;
  const EnvironmentSources& sources() const { return sources_; }

  /// Converts the whole image, so keep what is made from it: `rgba32f`, finite and not negative.
  Image radiance() const;

 private:
  Bytes find_or_prefilter(const Image& image, const ProgressCallback& progress) const;

  std::filesystem::path cache_folder_;
  Image source_;
  Bytes maps_;
  EnvironmentSources sources_;
  Revision revision_ = 0;
};

/// Halves `radiance` until no side exceeds `largest_side`.
Panorama make_panorama(Image radiance, uint32_t largest_side);

}  // namespace diorama::render
