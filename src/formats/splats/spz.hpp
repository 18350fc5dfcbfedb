#pragma once

#include "formats/load_context.hpp"

// Niantic's compressed splats, versions 2 to 4: https://github.com/nianticlabs/spz

namespace diorama::spz {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::spz
