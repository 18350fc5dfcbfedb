#include "heap.hpp"

#include <cstdint>
#include <cstdlib>
#include <thread>

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace diorama::cli {
namespace {

[[maybe_unused]] bool is_limited(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

void tune_heap() {
#ifdef __GLIBC__
  constexpr int large = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, large);
  // Under a limit, addresses that are set aside count as much as memory that is used.
  if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA)) {
    mallopt(M_ARENA_MAX, 1);
    return;
  }
  constexpr int reserve = 256 << 20;
  mallopt(M_TOP_PAD, reserve);
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  // Only the first arena can be advised, and few cores seldom wait for it.
  if (std::thread::hardware_concurrency() <= 4) mallopt(M_ARENA_MAX, 1);
  // The driver's first allocations are large and sparsely used, so they stay on small pages.
  constexpr int sparse = 48 << 20;
  auto* const start = static_cast<char*>(sbrk(0)) + sparse;
  void* volatile growth = std::malloc(large / 2);
  std::free(growth);
  const auto page_offset = reinterpret_cast<uintptr_t>(start) % sysconf(_SC_PAGESIZE);
  const ptrdiff_t size = static_cast<char*>(sbrk(0)) - start;
  if (size > 0) madvise(start - page_offset, size, MADV_HUGEPAGE);
#endif
}

}  // namespace diorama::cli
