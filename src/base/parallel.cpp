#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <fstream>
#include <map>
#include <mutex>
#include <sstream>

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <tbb/info.h>

#include "base/cpu_quota.hpp"
#include "base/fork.hpp"
#include "diorama/threads.hpp"

namespace diorama {
namespace {

std::atomic<uint32_t> thread_limit = 0;

constexpr uint32_t no_workers = UINT32_MAX;
/// The `fork_count` of the process that started TBB's threads.
std::atomic<uint32_t> home_of_workers = no_workers;

uint32_t allowed_threads() {
  std::ostringstream membership;
  membership << std::ifstream("/proc/self/cgroup").rdbuf();
  return std::min<uint32_t>(tbb::info::default_concurrency(),
                            cpu_quota(membership.str(), "/sys/fs/cgroup").value_or(UINT32_MAX));
}

/// An arena of our own leaves a host program's use of TBB as it is.
tbb::task_arena& arena_of(uint32_t threads) {
  // Never destroyed, since other threads may still be at work when the program ends.
  static auto* const arenas = new std::map<uint32_t, tbb::task_arena>;
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  return arenas->try_emplace(threads, threads).first->second;
}

void run_on_threads(size_t count, absl::FunctionRef<void(size_t)> work) {
#ifdef __SANITIZE_THREAD__
  // The sanitizer cannot see how a TBB that was built without it orders its tasks.
  std::atomic<size_t> next = 0;
  const auto take = [&] {
    for (size_t index = next++; index < count; index = next++) work(index);
  };
  const std::jthread helper(take);
  return take();
#endif
  if (home_of_workers.load(std::memory_order_relaxed) == no_workers) home_of_workers = fork_count();
  arena_of(thread_count()).execute([&] {
    // Isolation keeps a waiting thread from starting an outer task that wants a lock it holds.
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(size_t{0}, count, work); });
  });
}

}  // namespace

uint32_t thread_count() {
  static const uint32_t allowed = allowed_threads();
  const uint32_t home = home_of_workers.load(std::memory_order_relaxed);
  if (home != no_workers && home != fork_count()) return 1;
  const uint32_t limit = thread_limit.load(std::memory_order_relaxed);
  return limit > 0 ? std::min(limit, allowed) : allowed;
}

void set_thread_limit(uint32_t threads) { thread_limit = threads; }

void parallel_for(size_t count, absl::FunctionRef<void(size_t)> work) {
  if (count <= 1 || thread_count() == 1) {
    for (size_t index = 0; index < count; ++index) work(index);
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
  run_on_threads(count, run);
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
