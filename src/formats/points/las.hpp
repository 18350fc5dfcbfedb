#pragma once

#include "formats/load_context.hpp"

// Point clouds in ASPRS LAS 1.0 to 1.4.

namespace diorama::las {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::las
