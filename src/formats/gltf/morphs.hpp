#pragma once

#include <span>

#include "diorama/scene.hpp"
#include "formats/gltf/accessors.hpp"

namespace diorama::gltf {

/// Moves positions, normals and tangents by their morph targets at the default weights. A node
/// with weights of its own gets a mesh of its own. `meshes` and `nodes` hold the id of each of the
/// document's, or null for a node that was not loaded.
void apply_default_morphs(const Document& document, Accessors& accessors,
                          std::span<const MeshId> meshes, std::span<const NodeId> nodes,
                          Scene& scene);

}  // namespace diorama::gltf
