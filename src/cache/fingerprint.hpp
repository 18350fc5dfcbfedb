#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace diorama {

/// Tells later whether a file still has the contents that it has now.
struct Fingerprint {
  std::filesystem::path path;
  uint64_t contents = 0;  ///< Their hash.
  /// A hash of the file's size, times and inode. While that is unchanged, the file need not be
  /// read. It is 0 for a file so new that a coarse clock could hide another change.
  uint64_t stamp = 0;

  bool still_matches() const;
};

/// The system's time, as file systems record it.
int64_t file_clock_nanoseconds();

/// Returns nothing if the file is unreadable, or has been changed after `unchanged_since`.
std::optional<Fingerprint> take_fingerprint(const std::filesystem::path& path,
                                            int64_t unchanged_since);

}  // namespace diorama
