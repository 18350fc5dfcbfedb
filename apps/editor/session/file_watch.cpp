#include "session/file_watch.hpp"

#include <utility>

namespace diorama::editor {

FileWatch::FileWatch(std::span<const std::filesystem::path> files) {
  for (const std::filesystem::path& file : files) seen_.try_emplace(file);
  reported_ = seen_ = refreshed(seen_);
}

/// A file that is missing keeps its stamp, since many programs remove one before they write it.
FileWatch::Stamps FileWatch::refreshed(Stamps stamps) {
  for (auto& [file, stamp] : stamps) {
    std::error_code error;
    const auto time = std::filesystem::last_write_time(file, error);
    if (!error) stamp = {time, std::filesystem::file_size(file, error)};
  }
  return stamps;
}

std::vector<std::filesystem::path> FileWatch::poll() {
  const Stamps earlier = std::exchange(seen_, refreshed(seen_));
  if (earlier != seen_) return {};
  std::vector<std::filesystem::path> changed;
  for (auto& [file, stamp] : reported_) {
    if (std::exchange(stamp, seen_[file]) != seen_[file]) changed.push_back(file);
  }
  return changed;
}

}  // namespace diorama::editor
