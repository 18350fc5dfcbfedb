#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>

#include "diorama/shared_array.hpp"

namespace diorama {

// A cache only saves time, so these never fail: a missing or damaged entry reads as nothing, and
// one that cannot be written is skipped. Processes may share entries.

std::optional<Bytes> read_cache_entry(const std::filesystem::path& path);

void write_cache_entry(const std::filesystem::path& path, std::span<const std::byte> bytes);

void mark_cache_entry_used(const std::filesystem::path& path);

/// Removes the least recently used files of `folder` until they take at most `most_bytes`.
void trim_cache_folder(const std::filesystem::path& folder, uintmax_t most_bytes);

}  // namespace diorama
