#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <vector>

namespace diorama::editor {

/// Notices when files change. It polls, which works on every file system.
class FileWatch {
 public:
  FileWatch() = default;
  explicit FileWatch(std::span<const std::filesystem::path> files);

  /// Those that have changed, once none has since the call before; their writer has then finished.
  std::vector<std::filesystem::path> poll();

 private:
  using Stamps =
      std::map<std::filesystem::path, std::pair<std::filesystem::file_time_type, uintmax_t>>;

  static Stamps refreshed(Stamps stamps);

  Stamps reported_;
  Stamps seen_;
};

}  // namespace diorama::editor
