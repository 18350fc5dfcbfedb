#pragma once

#include <span>

#include "formats/gltf/accessors.hpp"

namespace diorama::gltf {

/// Adds a clip for each animation, leaving out damaged channels with a warning. `nodes` holds the
/// id of each of the document's, or null; the other tables of `scene` are in the document's order.
void read_animations(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
                     Scene& scene);

}  // namespace diorama::gltf
