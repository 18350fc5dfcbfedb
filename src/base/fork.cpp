#include "base/fork.hpp"

#include <atomic>

#include <pthread.h>

namespace diorama {

uint32_t fork_count() {
  static std::atomic<uint32_t> count = 0;
  [[maybe_unused]] static const int once = pthread_atfork(nullptr, nullptr, [] { ++count; });
  return count.load(std::memory_order_relaxed);
}

}  // namespace diorama
