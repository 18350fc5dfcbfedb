#pragma once

#include <cstddef>
#include <span>

#include "diorama/scene.hpp"
#include "formats/load_context.hpp"

namespace diorama::gltf {

/// Whether `file` starts like GLB or like a JSON object.
bool recognises(std::span<const std::byte> file);

/// Reads glTF 2.0 or GLB. The scene may point into `file`, and then keeps it alive.
Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::gltf
