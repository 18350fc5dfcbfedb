#pragma once

#include <mutex>
#include <string_view>

#include "diorama/progress.hpp"

namespace diorama {

/// Counts finished items from any thread and reports them, one call at a time.
class ProgressCounter {
 public:
  /// `callback` and `stage` must outlive the counter.
  ProgressCounter(const ProgressCallback& callback, std::string_view stage, size_t total)
      : callback_(callback), progress_{stage, 0, total} {
    if (total > 0) advance(0);
  }

  void advance(size_t items = 1) {
    if (!callback_) return;
    const std::scoped_lock lock(mutex_);
    progress_.done += items;
    callback_(progress_);
  }

 private:
  const ProgressCallback& callback_;
  Progress progress_;
  std::mutex mutex_;
};

}  // namespace diorama
