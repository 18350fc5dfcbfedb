#pragma once

#include <filesystem>
#include <string_view>

namespace diorama::cli {

/// A file that grows by whole lines, so that it is of use while a batch runs and after a kill.
/// Threads and forked processes may add to it at once. Failures throw `Error`.
class LineLog {
 public:
  enum class Start : uint8_t { afresh, after_earlier_lines };

  /// "-" is standard output.
  LineLog(std::filesystem::path path, Start start);
  ~LineLog();
  LineLog(const LineLog&) = delete;
  LineLog& operator=(const LineLog&) = delete;

  /// `line` ends in a line break.
  void add(std::string_view line) const;

  /// The present, by the clock of its file system, which may be a server's.
  std::filesystem::file_time_type now() const;

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  int descriptor_ = -1;
};

}  // namespace diorama::cli
