#include "base/memory.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <new>

#include <sys/mman.h>

#include "base/bytes.hpp"
#include "diorama/bulk_allocator.hpp"

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define DIORAMA_HAS_ADDRESS_SANITIZER
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define DIORAMA_HAS_ADDRESS_SANITIZER
#endif

namespace diorama {
namespace {

constexpr size_t huge_page_size = size_t{2} << 20;

/// A huge page is worth having where at least half of it will be used. AddressSanitizer guards only
/// what comes from the heap.
bool is_bulky([[maybe_unused]] size_t size) {
#ifdef DIORAMA_HAS_ADDRESS_SANITIZER
  return false;
#else
  return size >= huge_page_size / 2;
#endif
}

/// The last few blocks that were freed. A sequence frees and makes the same arrays for each
/// picture, and the system would clear new pages for all of them.
class SpareBlocks {
 public:
  /// Null if there is none of that size.
  void* take(size_t size) {
    // Never waiting also keeps a forked child safe.
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock) return nullptr;
    const auto found = std::ranges::find(blocks_, round_up(size, huge_page_size), &Block::size);
    return found != blocks_.end() ? std::exchange(*found, {}).data() : nullptr;
  }

  void give(std::span<std::byte> block) {
    constexpr size_t most_bytes = size_t{24} << 20;
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock || block.size() > most_bytes / 2) return unmap_huge_pages(block);
    std::fill(std::remove_if(blocks_.begin(), blocks_.end(), std::ranges::empty), blocks_.end(),
              Block());
    std::shift_right(blocks_.begin(), blocks_.end(), 1);
    blocks_.front() = {block.data(), round_up(block.size(), huge_page_size)};
    size_t total = 0;
    for (Block& one : blocks_) {
      total += one.size();
      if (total > most_bytes && !one.empty()) unmap_huge_pages(std::exchange(one, {}));
    }
  }

 private:
  using Block = std::span<std::byte>;

  std::mutex mutex_;
  std::array<Block, 13> blocks_;  // Newest first. The limit leaves the last one empty.
};

constinit SpareBlocks spare_blocks;

}  // namespace

void prefer_huge_pages(void* memory, size_t size) {
  if (std::align(huge_page_size, huge_page_size, memory, size) == nullptr) return;
  ::madvise(memory, size - size % huge_page_size, MADV_HUGEPAGE);  // Only a hint; it may fail.
}

std::span<std::byte> map_huge_pages(size_t least_size) {
  const size_t size = round_up(least_size, huge_page_size);
  void* const mapped = ::mmap(nullptr, size + huge_page_size, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const size_t skipped = -reinterpret_cast<uintptr_t>(mapped) % huge_page_size;
  std::byte* const aligned = static_cast<std::byte*>(mapped) + skipped;
  if (skipped > 0) ::munmap(mapped, skipped);
  ::munmap(aligned + size, huge_page_size - skipped);
  prefer_huge_pages(aligned, least_size + huge_page_size / 2);
  return {aligned, size};
}

void unmap_huge_pages(std::span<std::byte> pages) noexcept {
  ::munmap(pages.data(), round_up(pages.size(), huge_page_size));
}

void* allocate_bulk(size_t count, size_t element_size) {
  if (count > PTRDIFF_MAX / element_size) throw std::bad_array_new_length();
  const size_t size = count * element_size;
  if (!is_bulky(size)) return ::operator new(size);
  void* const spare = spare_blocks.take(size);
  return spare != nullptr ? spare : map_huge_pages(size).data();
}

void free_bulk(void* memory, size_t size_in_bytes) noexcept {
  if (is_bulky(size_in_bytes)) {
    spare_blocks.give({static_cast<std::byte*>(memory), size_in_bytes});
  } else {
    ::operator delete(memory);
  }
}

}  // namespace diorama
