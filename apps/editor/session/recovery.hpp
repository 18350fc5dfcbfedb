#pragma once

#include "model/document.hpp"
#include "session/notices.hpp"
#include "session/recovery_folder.hpp"

namespace diorama::editor {

/// Keeps a copy of unsaved edits on disk, and finds those that a crash has left.
class Recovery {
 public:
  Recovery(Jobs& jobs, Notices& notices) : jobs_(jobs), notices_(notices) {}

  /// Call it often. It writes soon after an edit, and spends at most a tenth of the time on that.
  void follow(const Document& document, const std::filesystem::path& origin);
  /// Whether a crash would lose nothing.
  bool covers(const Document& document) const;
  /// Removes the copy. No job may be running.
  void discard();

  /// These end the offer of `lost`, and make the next. The first takes it as the document's copy.
  void adopt_lost();
  void discard_lost();

  std::shared_ptr<const RecoveryFolder> lost = RecoveryFolder::claim_lost();

 private:
  Jobs& jobs_;
  Notices& notices_;
  std::shared_ptr<const RecoveryFolder> own_;
  uint64_t kept_state_ = 0;
  uint64_t tried_state_ = 0;
  double next_write_ = 0.0;
};

}  // namespace diorama::editor
