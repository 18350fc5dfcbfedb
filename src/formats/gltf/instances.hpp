#pragma once

#include <span>

#include "formats/gltf/accessors.hpp"

namespace diorama::gltf {

/// Moves the mesh of each node with EXT_mesh_gpu_instancing to a new child for each instance.
/// `nodes` holds the id of each of the document's, or null for one that was not loaded.
void expand_instances(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
                      Scene& scene);

}  // namespace diorama::gltf
