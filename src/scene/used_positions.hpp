#pragma once

#include <cmath>
#include <vector>

#include "diorama/mesh.hpp"

namespace diorama {

/// Calls `visit` once with each finite position that the primitive draws. Exporters leave unused
/// vertices anywhere, and those must not decide how a scene is framed.
template <class Visit>
void for_each_used_position(const Primitive& primitive, const Visit& visit) {
  const std::span<const glm::vec3> positions = primitive.positions;
  std::vector<uint8_t> used(positions.size(), primitive.indices.empty() ? 1 : 0);
  for (const uint32_t index : primitive.indices) {
    if (index < used.size()) used[index] = 1;
  }
  for (size_t i = 0; i < positions.size(); ++i) {
    const glm::vec3& position = positions[i];
    if (used[i] != 0 && std::isfinite(double{position.x} + position.y + position.z))
      visit(position);
  }
}

}  // namespace diorama
