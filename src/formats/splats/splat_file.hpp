#pragma once

#include "formats/load_context.hpp"

// The .splat file of web viewers: 32 bytes for each splat, and no header to recognise.

namespace diorama::splat_file {

inline constexpr size_t record_size = 32;

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::splat_file
