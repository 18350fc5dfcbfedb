#include "diorama/change_log.hpp"

#include <atomic>

namespace diorama {

uint64_t ChangeLog::new_identity() noexcept {
  static std::atomic<uint64_t> last = 0;
  return ++last;
}

ChangeLog& ChangeLog::operator=(const ChangeLog& /*other*/) noexcept {
  restart();
  return *this;
}

ChangeLog& ChangeLog::operator=(ChangeLog&& other) noexcept {
  restart();
  other.restart();
  return *this;
}

void ChangeLog::restart() noexcept {
  identity_ = new_identity();
  forgotten_ = 0;
  slots_.clear();
}

void ChangeLog::forget_older_half() {
  const size_t count = slots_.size() / 2;
  slots_.erase(slots_.begin(), slots_.begin() + static_cast<ptrdiff_t>(count));
  forgotten_ += count;
}

std::optional<std::span<const uint32_t>> ChangeLog::read(Cursor& cursor) const {
  const Cursor from = cursor;
  cursor = {identity_, forgotten_ + slots_.size()};
  if (from.log != identity_ || from.position < forgotten_) return std::nullopt;
  return std::span(slots_).subspan(from.position - forgotten_);
}

}  // namespace diorama
