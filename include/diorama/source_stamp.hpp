#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "diorama/load.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// Tells later whether a file still has the contents that it has now.
struct Fingerprint {
  /// Returns nothing if the file is unreadable, or was changed after `unchanged_since`.
  static std::optional<Fingerprint> take(const std::filesystem::path& path,
                                         std::chrono::system_clock::time_point unchanged_since);

  bool still_matches() const;

  std::filesystem::path path;  ///< Absolute.
  uint64_t contents = 0;       ///< Their hash.
  /// A hash of the file's size, times and inode. While that is unchanged, the file need not be
  /// read. It is 0 for a file so new that a coarse clock could hide another change.
  uint64_t status = 0;
};

/// The state of a model's files when it was loaded. Keep it with anything that is made from the
/// scene, to learn later whether that is out of date.
struct SourceStamp {
  /// Returns nothing if the scene may not be what its files now hold: one of them changed after
  /// `load_start`, or there were `SourceInfo::transient_errors`.
  static std::optional<SourceStamp> take(const SourceInfo& source,
                                         std::chrono::system_clock::time_point load_start);

  /// Whether loading `model` would now read the same files, with the same contents. That ends when
  /// a missing texture appears, too.
  bool is_current(const std::filesystem::path& model, const LoadOptions& options = {}) const;

  std::vector<Fingerprint> files;  ///< The model first.
  std::vector<SourceInfo::Reference> references;
};

}  // namespace diorama
#pragma GCC visibility pop
