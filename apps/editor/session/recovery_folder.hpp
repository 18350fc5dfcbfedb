#pragma once

#include <filesystem>
#include <memory>

#include "diorama/scene.hpp"

namespace diorama::editor {

/// Holds a copy of an unsaved scene. Its editor keeps it locked, so one that is not locked was left
/// by a crash. It stays on disk until `remove`. Failures are `Error`s.
class RecoveryFolder {
 public:
  static std::shared_ptr<RecoveryFolder> create();
  /// The newest that a crash has left, or null.
  static std::shared_ptr<RecoveryFolder> claim_lost();

  explicit RecoveryFolder(std::filesystem::path path);
  ~RecoveryFolder();
  RecoveryFolder(const RecoveryFolder&) = delete;
  RecoveryFolder& operator=(const RecoveryFolder&) = delete;

  /// `origin` is the file that the scene would be saved to; it may be empty.
  void write(Scene scene, const std::filesystem::path& origin,
             const ProgressCallback& progress) const;
  Scene read(const ProgressCallback& progress) const;
  std::filesystem::path origin() const;
  void remove() const;

 private:
  std::filesystem::path path_;
  int descriptor_;
  bool is_locked_;
};

}  // namespace diorama::editor
