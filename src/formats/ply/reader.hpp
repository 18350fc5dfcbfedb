#pragma once

#include "formats/load_context.hpp"

// PLY, binary or text: meshes and point clouds.

namespace diorama::ply {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::ply
