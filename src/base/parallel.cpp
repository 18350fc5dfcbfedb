#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace diorama {

void parallel_for(size_t count, absl::FunctionRef<void(size_t)> work) {
  if (count <= 1) {
    if (count == 1) work(0);
    return;
  }
  std::mutex mutex;
  std::exception_ptr failure;
  std::atomic<size_t> first_failed = count;
  const auto run = [&](size_t index) {
    if (index > first_failed.load(std::memory_order_relaxed)) return;
    try {
      work(index);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (index > first_failed) return;
      first_failed = index;
      failure = std::current_exception();
    }
  };
  // Isolation keeps a waiting thread from starting an outer task that wants a lock it holds.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(size_t{0}, count, run); });
  if (failure) std::rethrow_exception(failure);
}

void parallel_in_order(size_t count, absl::FunctionRef<void(size_t)> work) {
  std::atomic<size_t> next = 0;
  parallel_for(count, [&](size_t /*any*/) { work(next++); });
}

void parallel_chunks(size_t count, size_t chunk, absl::FunctionRef<void(size_t, size_t)> work) {
  parallel_for((count + chunk - 1) / chunk,
               [&](size_t index) { work(index * chunk, std::min(count, (index + 1) * chunk)); });
}

}  // namespace diorama
