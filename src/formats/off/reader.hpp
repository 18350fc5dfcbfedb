#pragma once

#include "formats/load_context.hpp"

// Geomview's Object File Format, as text.

namespace diorama::off {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::off
