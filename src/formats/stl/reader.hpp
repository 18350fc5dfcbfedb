#pragma once

#include "formats/load_context.hpp"

// STL, binary or text.

namespace diorama::stl {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::stl
