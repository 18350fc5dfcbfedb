#pragma once

#include <span>

#include "formats/gltf/accessors.hpp"

namespace diorama::gltf {

/// Gives each skinned node a mesh that is bent to its joints as the file places them. `nodes`
/// holds the id of each of the document's, or null for one that was not loaded.
void apply_rest_skins(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
                      Scene& scene);

}  // namespace diorama::gltf
