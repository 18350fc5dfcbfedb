#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "diorama/shared_array.hpp"

namespace diorama {

/// As much as the largest image takes in `rgba32f`.
inline constexpr uint64_t max_decompressed_size = uint64_t{4} << 30;

// These throw unless `stream` expands to exactly `size` bytes. They do not take `size` on trust:
// memory grows only as the stream proves that it can fill it.

Bytes decompress_zlib(std::span<const std::byte> stream, uint64_t size);
Bytes decompress_zstd(std::span<const std::byte> stream, uint64_t size);

}  // namespace diorama
