#pragma once

#include <functional>

#include "json.hpp"

namespace diorama::cli {

/// Sends a message from a worker to its parent. Safe from any thread.
using Send = std::function<void(const Json& message)>;

/// A child process that works on models, so that one which crashes or hangs takes only that down.
/// Make it before any thread.
class BatchWorker {
 public:
  /// Runs `work` in the child. If that throws, the last message is {"fatal": why}.
  BatchWorker(const std::function<void(const Send&)>& work, double timeout_in_seconds);
  ~BatchWorker();
  BatchWorker(const BatchWorker&) = delete;
  BatchWorker& operator=(const BatchWorker&) = delete;

  /// Nothing once it has ended, or has been silent for the timeout.
  std::optional<Json> receive();
  /// Ends it, and says why it had no more to say.
  std::string stop();

 private:
  double timeout_;
  int process_ = 0;
  int pipe_ = -1;
  std::string received_;
  bool has_timed_out_ = false;
};

}  // namespace diorama::cli
