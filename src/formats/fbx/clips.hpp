#pragma once

#include "formats/fbx/nodes.hpp"

namespace diorama::fbx {

/// Adds a clip for each take. A model whose motion shears gets one more node above it.
void add_clips(std::span<const PlacedModel> models, const Meshes& meshes, const Document& document,
               Scene& scene);

}  // namespace diorama::fbx
