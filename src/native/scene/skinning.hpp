#pragma once

#include "plan/scene/pose_store.hpp"

namespace diorama::render::native {

struct PosedVertex {
  glm::vec3 position{0.0F};
  glm::vec3 normal{0.0F};
  glm::vec4 tangent{0.0F};
  glm::vec4 color{0.0F};
};

/// Morphs and then skins vertex `number` of a task. `rig_words` are as rig_data.h lays out.
PosedVertex pose_vertex(PosedVertex vertex, uint32_t number, std::span<const uint32_t> rig_words,
                        const PoseTask& task, const PoseWork& work);

}  // namespace diorama::render::native
