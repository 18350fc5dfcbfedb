#pragma once

#include "formats/load_context.hpp"

// Wavefront OBJ, with its MTL files.

namespace diorama::obj {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::obj
