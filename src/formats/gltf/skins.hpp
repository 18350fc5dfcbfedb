#pragma once

#include <span>

#include "formats/gltf/accessors.hpp"

namespace diorama::gltf {

/// Adds the skins, and gives them to their nodes. `nodes` holds the id of each of the document's,
/// or null for one that was not loaded.
void read_skins(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
                Scene& scene);

}  // namespace diorama::gltf
