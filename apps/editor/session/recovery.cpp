#include "session/recovery.hpp"

namespace diorama::editor {

void Recovery::follow(const Document& document, const std::filesystem::path& origin) {
  constexpr const char* kind = "recovery";
  if (jobs_.is_busy(kind)) return;
  if (!document.is_modified()) return discard();
  if (document.state() == tried_state_ || now() < next_write_) return;
  tried_state_ = document.state();
  const auto warn = [this](const std::string& message) {
    const std::string warning = "unsaved edits would not survive a crash: " + message;
    if (std::ranges::count(notices_.warnings, warning) == 0) notices_.warnings.push_back(warning);
  };
  try {
    if (!own_) own_ = RecoveryFolder::create();
  } catch (const Error& error) {
    return warn(error.what());
  }
  const auto work = [this, origin, folder = own_, scene = document.snapshot(),
                     state = tried_state_](const ProgressCallback& progress) -> Jobs::Sequel {
    const double start = now();
    folder->write(*scene, origin, progress);
    return [this, state, seconds = now() - start] {
      kept_state_ = state;
      next_write_ = now() + std::max(1.0, 9 * seconds);
    };
  };
  jobs_.start(kind, "", work, warn);
}

bool Recovery::covers(const Document& document) const {
  return !document.is_modified() || document.state() == kept_state_;
}

void Recovery::discard() {
  if (own_) std::exchange(own_, nullptr)->remove();
  kept_state_ = tried_state_ = 0;
}

void Recovery::adopt_lost() {
  discard();
  own_ = std::exchange(lost, RecoveryFolder::claim_lost());
}

void Recovery::discard_lost() {
  lost->remove();
  lost = RecoveryFolder::claim_lost();
}

}  // namespace diorama::editor
