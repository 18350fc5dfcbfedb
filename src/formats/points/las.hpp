#pragma once

#include "formats/load_context.hpp"

// Point clouds in ASPRS LAS 1.0 to 1.4.

namespace diorama::las {

bool recognises(std::span<const std::byte> file);

Scene read(const Bytes& file, LoadContext& context);

/// Whether it is LAZ, which a helper unpacks.
bool is_compressed(std::span<const std::byte> file);

/// As the header gives them.
uint64_t count_points(std::span<const std::byte> file);
size_t record_size(std::span<const std::byte> file);

/// Reads a file that is not compressed.
Scene read_points(std::span<const std::byte> file, bool ignore_up);

}  // namespace diorama::las
