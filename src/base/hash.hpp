#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace diorama {

/// XXH3, which is the same on every machine and in every release, so it may be stored.
uint64_t hash_bytes(std::span<const std::byte> bytes, uint64_t seed = 0);

/// `hash_bytes` of the pieces joined.
uint64_t hash_pieces(std::span<const std::span<const std::byte>> pieces);

}  // namespace diorama
