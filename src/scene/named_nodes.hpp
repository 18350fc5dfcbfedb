#pragma once

#include <vector>

#include "diorama/scene.hpp"

namespace diorama {

/// By slot, whether a clip, a skin or a sprite names the node. Such a node must keep its identity.
std::vector<bool> find_named_nodes(const Scene& scene);

}  // namespace diorama
