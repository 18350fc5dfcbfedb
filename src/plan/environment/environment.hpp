#pragma once

#include <filesystem>

#include <glm/gtc/quaternion.hpp>

#include "diorama/image.hpp"
#include "diorama/options.hpp"
#include "diorama/progress.hpp"
#include "environment/maps.hpp"
#include "plan/scene/revisions.hpp"

namespace diorama::render {

/// From the environment's own space to the world.
inline glm::quat environment_turn(const Options::Environment& options) {
  return glm::angleAxis(glm::radians(options.rotation), glm::vec3(0, 1, 0));
}

/// The light from all around, prefiltered as lighting_data.h lays out. The built-in studio
/// is filtered when building; any other once, and is then found in the cache.
class Environment {
 public:
  /// An empty `cache_folder` keeps nothing on disk.
  explicit Environment(const std::filesystem::path& cache_folder);

  /// An empty `image` is the built-in studio. Costs nothing if it is the same as last time.
  void update(const Image& image, const ProgressCallback& progress);

  Revision revision() const { return revision_; }

  const FilteredMaps& maps() const { return maps_; }

  /// Converts the whole image, so keep what is made from it: `rgba32f`, finite and not negative.
  Image radiance() const;

 private:
  Bytes find_or_prefilter(const Image& image, const ProgressCallback& progress) const;

  std::filesystem::path cache_folder_;
  Image source_;
  FilteredMaps maps_;
  Revision revision_ = 0;
};

}  // namespace diorama::render
