#pragma once

#include <span>
#include <vector>

#include "formats/gltf/draco.hpp"
#include "formats/gltf/materials.hpp"

namespace diorama::gltf {

/// Converts the document's meshes in parallel, adds them in order and returns their ids. Vertices
/// and primitives keep their numbers; a primitive with nothing to draw is left empty.
std::vector<MeshId> read_meshes(const Document& document, Accessors& accessors,
                                const DracoIndices& draco,
                                std::span<const MaterialBinding> materials, Table<Mesh>& table);

}  // namespace diorama::gltf
