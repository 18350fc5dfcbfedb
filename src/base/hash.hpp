#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace diorama {

/// XXH3, which is the same on every machine and in every release, so it may be stored.
uint64_t hash_bytes(std::span<const std::byte> bytes, uint64_t seed = 0);

}  // namespace diorama
