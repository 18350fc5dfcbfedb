#pragma once

#include <set>
#include <vector>

#include "diorama/options.hpp"
#include "diorama/scene.hpp"
#include "shading/scene_data.h"

namespace diorama::render {

struct PlacedLight {
  LightData data;
  glm::dvec3 position{0.0};
};

std::vector<LightData> relative_to(std::span<const PlacedLight> lights, const glm::dvec3& camera);

/// The shown lights of a scene. An update takes time in proportion to them and to the edits.
class LightList {
 public:
  /// Returns whether any changed.
  bool update(const Scene& scene);

  /// All of them, and the sun if it shines.
  std::vector<PlacedLight> with_sun(const Options::Sun& sun) const;

 private:
  std::set<uint32_t> node_slots_;  // Those that name a light.
  std::vector<PlacedLight> lights_;
  uint32_t slot_count_ = 0;
  ChangeLog::Cursor cursor_;
};

}  // namespace diorama::render
