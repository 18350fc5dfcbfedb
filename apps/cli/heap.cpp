#include "heap.hpp"

#include <cstdint>
#include <cstdlib>
#include <thread>

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

namespace diorama::cli {

void tune_heap() {
#ifdef __GLIBC__
  constexpr int reserve = 256 << 20;
  constexpr int large = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, large);
  mallopt(M_TOP_PAD, reserve);
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  // Only the first arena can be advised, and few cores seldom wait for it.
  if (std::thread::hardware_concurrency() <= 4) mallopt(M_ARENA_MAX, 1);
  auto* const start = static_cast<char*>(sbrk(0));
  void* volatile growth = std::malloc(large / 2);
  std::free(growth);
  const auto page_offset = reinterpret_cast<uintptr_t>(start) % sysconf(_SC_PAGESIZE);
  madvise(start - page_offset, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
#endif
}

}  // namespace diorama::cli
