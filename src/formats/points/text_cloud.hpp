#pragma once

#include "formats/load_context.hpp"

// Point clouds as rows of numbers: XYZ, PTS, CSV and the like.

namespace diorama::text_cloud {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

}  // namespace diorama::text_cloud
