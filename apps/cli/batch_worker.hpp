#pragma once

#include "batch_plan.hpp"
#include "console.hpp"
#include "json.hpp"

namespace diorama::cli {

/// A child process that renders models, so that one which crashes or hangs takes only that down.
/// It keeps one renderer, and loads and encodes while it draws. Make it before any thread.
///
/// Its messages are objects: {"started": position} before it touches a model, {"ended": position,
/// "result": ...} after, {"fatal": why} if no model can be drawn, and {} for each frame.
class BatchWorker {
 public:
  /// Pictures that are newer than `since` and than their model are not drawn again.
  BatchWorker(const BatchRequest& request, std::span<const BatchItem> items,
              std::filesystem::file_time_type since);
  ~BatchWorker();
  BatchWorker(const BatchWorker&) = delete;
  BatchWorker& operator=(const BatchWorker&) = delete;

  /// Nothing once it has ended, or has been silent for the request's timeout.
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
