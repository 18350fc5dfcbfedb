#pragma once

#include <cstddef>
#include <span>

#include "image/containers/container.hpp"

namespace diorama {

/// Reads the orientation and swizzle from the keys and values of a KTX 1 or KTX 2 file.
Presentation read_ktx_metadata(std::span<const std::byte> entries, bool big_endian = false);

}  // namespace diorama
