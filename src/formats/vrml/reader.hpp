#pragma once

#include "formats/load_context.hpp"

// VRML 97 (ISO/IEC 14772-1), without its scripts, sensors and prototypes.

namespace diorama::vrml {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::vrml
