#pragma once

#include "diorama/renderer.hpp"
#include "inspect/mesh_facts.hpp"

namespace diorama::inspect {

/// `Renderer::snap`, from the `point` of a mesh that was picked at `pixel`.
Snap snap_to_mesh(const PlacedMesh& placed, const glm::dvec3& point, const SizedView& camera,
                  glm::vec2 pixel, float reach);

}  // namespace diorama::inspect
