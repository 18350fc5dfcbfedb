#include "base/memory.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>

#include <sys/mman.h>

#include "diorama/bulk_allocator.hpp"

namespace diorama {
namespace {

constexpr size_t huge_page_size = size_t{2} << 20;
constexpr std::align_val_t huge_page_alignment{huge_page_size};

/// A huge page is worth having where at least half of it will be used.
size_t bytes_on_huge_pages(size_t size) {
  return (size + huge_page_size / 2) / huge_page_size * huge_page_size;
}

}  // namespace

void prefer_huge_pages(void* memory, size_t size) {
  if (std::align(huge_page_size, huge_page_size, memory, size) == nullptr) return;
  ::madvise(memory, size - size % huge_page_size, MADV_HUGEPAGE);  // Only a hint; it may fail.
}

void* allocate_bulk(size_t count, size_t element_size) {
  if (count > PTRDIFF_MAX / element_size) throw std::bad_array_new_length();
  const size_t size = count * element_size;
  const size_t huge_size = bytes_on_huge_pages(size);
  if (huge_size == 0) return ::operator new(size);
  void* memory = ::operator new(std::max(size, huge_size), huge_page_alignment);
  prefer_huge_pages(memory, huge_size);
  return memory;
}

void free_bulk(void* memory, size_t size_in_bytes) noexcept {
  if (bytes_on_huge_pages(size_in_bytes) == 0) {
    ::operator delete(memory);
  } else {
    ::operator delete(memory, huge_page_alignment);
  }
}

}  // namespace diorama
