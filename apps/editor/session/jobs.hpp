#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "diorama/progress.hpp"

namespace diorama::editor {

/// Runs work on other threads, and what follows from it on the thread that calls `finish`.
class Jobs {
 public:
  using Sequel = std::function<void()>;
  using Work = std::function<Sequel(const ProgressCallback&)>;
  using OnError = std::function<void(const std::string&)>;

  struct Status {
    std::string label;
    std::string stage;
    float share = 0.0F;  ///< Of the stage.
  };

  /// `wake` is called, from any thread, when a job has ended.
  explicit Jobs(std::function<void()> wake) : wake_(std::move(wake)) {}
  ~Jobs() { stop(); }
  Jobs(const Jobs&) = delete;
  Jobs& operator=(const Jobs&) = delete;

  /// If the work or its sequel throws, `on_error` follows. Jobs of one `kind` can be asked for
  /// together. One with an empty label has no status. One that `must_finish` does its work even if
  /// it is cancelled.
  void start(std::string kind, std::string label, Work work, OnError on_error,
             bool must_finish = false);

  /// They stop at their next report of progress, and nothing follows from them.
  void cancel(std::string_view kind);
  /// Cancels all jobs and waits for them.
  void stop();

  /// Of any kind, if that is empty.
  bool is_busy(std::string_view kind = {}) const;
  std::vector<Status> statuses() const;

  /// Runs the sequels of the jobs that have ended, and returns whether there were any.
  bool finish();

 private:
  struct Job {
    std::string kind;
    Status status;
    OnError on_error;
    Sequel sequel;
    bool must_finish = false;
    std::atomic<bool> is_cancelled = false;
    std::atomic<bool> has_ended = false;
    std::jthread thread;
  };

  void run(Job& job, const Work& work);

  std::function<void()> wake_;
  mutable std::mutex status_mutex_;
  std::list<Job> jobs_;
};

}  // namespace diorama::editor
