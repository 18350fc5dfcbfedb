#pragma once

#include <cstddef>
#include <vector>

#pragma GCC visibility push(default)
namespace diorama {

/// What `BulkAllocator` is built on. The memory is aligned for any scalar.
void* allocate_bulk(size_t count, size_t element_size);
void free_bulk(void* memory, size_t size_in_bytes) noexcept;

/// Puts arrays of a megabyte or more on huge pages, where the system has them. Those are many
/// times quicker to fill, and to read at random.
template <class T>
struct BulkAllocator {
  using value_type = T;

  BulkAllocator() = default;
  template <class Other>
  BulkAllocator(const BulkAllocator<Other>& /*other*/) noexcept {}

  T* allocate(size_t count) {
    static_assert(alignof(T) <= alignof(std::max_align_t));
    return static_cast<T*>(allocate_bulk(count, sizeof(T)));
  }
  void deallocate(T* elements, size_t count) noexcept { free_bulk(elements, count * sizeof(T)); }

  friend bool operator==(BulkAllocator, BulkAllocator) = default;
};

template <class T>
using BulkVector = std::vector<T, BulkAllocator<T>>;

}  // namespace diorama
#pragma GCC visibility pop
