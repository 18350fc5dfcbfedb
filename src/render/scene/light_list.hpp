#pragma once

#include <set>
#include <vector>

#include "diorama/scene.hpp"
#include "render/scene/scene_data.h"

namespace diorama::render {

/// Mirrors the lights of a scene's shown nodes.
class LightList {
 public:
  /// Linear in the lights and the edited nodes.
  void update(const Scene& scene);

  std::vector<LightData> relative_to(const glm::dvec3& camera) const;

 private:
  struct Placed {
    LightData data;
    glm::dvec3 position;
  };

  std::set<uint32_t> node_slots_;
  std::vector<Placed> lights_;
  ChangeLog::Cursor cursor_;
  uint32_t slot_count_ = 0;
};

}  // namespace diorama::render
