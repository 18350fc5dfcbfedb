#include "base/background.hpp"

#include <algorithm>

#include "diorama/threads.hpp"

namespace diorama {

Background::~Background() {
  for (std::jthread& thread : threads_) thread.request_stop();
}

void Background::push(std::packaged_task<void()> task) {
  const std::scoped_lock lock(mutex_);
  tasks_.push_back(std::move(task));
  if (threads_.size() + 1 < std::max(thread_count(), 2U)) {
    threads_.emplace_back([this](const std::stop_token& stop) { work(stop); });
  }
  has_work_.notify_one();
}

void Background::work(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    std::unique_lock lock(mutex_);
    if (!has_work_.wait(lock, stop, [&] { return !tasks_.empty(); })) return;
    std::packaged_task<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    lock.unlock();
    task();
  }
}

}  // namespace diorama
