#pragma once

#include <cstddef>
#include <filesystem>
#include <span>

#include "diorama/files.hpp"
#include "diorama/progress.hpp"
#include "diorama/shared_array.hpp"

namespace diorama {

/// Reads a whole regular file, aligned for any scalar. Folders, pipes and devices are refused,
/// since reading one may never end. Errors name the file and the cause.
Bytes read_file(const std::filesystem::path& path);

/// The same, but pages are read when they are first touched and are shared between processes. The
/// file must not be changed in place while the bytes are in use; replacing it is fine.
Bytes map_file(const std::filesystem::path& path);

inline constexpr size_t disk_block = 4096;

/// A file that is written beside its path and takes its place on `commit`, so that readers, a full
/// disk and a kill all leave either the old file or the new one. A link is followed, and a pipe, a
/// device or an open descriptor is written directly.
class PendingFile {
 public:
  explicit PendingFile(std::filesystem::path path);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  /// Appends the pieces, and waits until they are on the disk.
  void write(std::span<const Bytes> pieces);
  /// The same for one of very many large files, which would push all else out of the page cache.
  /// Pieces that begin on a `disk_block` in memory and in the file are not even copied there.
  void write_uncached(std::span<const Bytes> pieces);
  void commit();

 private:
  std::filesystem::path path_;
  std::filesystem::path target_;  // Empty if it is written directly.
  std::filesystem::path temporary_;
  int descriptor_ = -1;
  bool is_named_ = false;
};

/// Writes and commits a `PendingFile`.
void write_file(const std::filesystem::path& path, std::span<const Bytes> pieces,
                const ProgressCallback& progress = {});

}  // namespace diorama
