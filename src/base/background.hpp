#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace diorama {

/// Runs jobs in order on threads of its own, which leave a core to the caller. Destroying it drops
/// the jobs that have not begun, and waits for the others.
class Background {
 public:
  template <class Job>
  auto start(Job job) {
    std::packaged_task<decltype(job())()> task(std::move(job));
    auto result = task.get_future();
    push(std::packaged_task<void()>(std::move(task)));
    return result;
  }

  ~Background();

 private:
  void push(std::packaged_task<void()> task);
  void work(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any has_work_;
  std::deque<std::packaged_task<void()>> tasks_;
  std::vector<std::jthread> threads_;
};

}  // namespace diorama
