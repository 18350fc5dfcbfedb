#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>

#include <absl/functional/function_ref.h>

#include "diorama/shared_array.hpp"

namespace diorama {

// A cache only saves time, so these never fail: a missing or damaged entry reads as nothing, and
// one that cannot be written is skipped. Processes may share entries.

std::optional<Bytes> read_cache_entry(const std::filesystem::path& path);

void write_cache_entry(const std::filesystem::path& path, std::span<const std::byte> bytes);

void mark_cache_entry_used(const std::filesystem::path& path);

/// Whether `write_cache_entry` wrote the file.
bool is_cache_entry(const std::filesystem::path& path);

/// Removes the least recently used entries of `folder` until they take at most `most_bytes`. People
/// keep files of their own in the oddest places, so an entry is only a regular file whose stem ends
/// in 16 hexadecimal digits and whose contents `is_ours` accepts.
void trim_cache_folder(
    const std::filesystem::path& folder, uintmax_t most_bytes,
    absl::FunctionRef<bool(const std::filesystem::path&)> is_ours = is_cache_entry);

}  // namespace diorama
