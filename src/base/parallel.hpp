#pragma once

#include <cstddef>

#include <absl/functional/function_ref.h>

#include "diorama/shared_array.hpp"

namespace diorama {

// These calls may nest. If tasks throw, later items are skipped and the caller gets the exception
// of the earliest failing item, so an error does not depend on how threads were scheduled.

/// Calls `work(index)` for each index below `count`, on all cores.
void parallel_for(size_t count, absl::FunctionRef<void(size_t)> work);

/// The same, but each item begins only after all earlier ones have. For a few long items. Which
/// of several exceptions the caller gets is not fixed.
void parallel_in_order(size_t count, absl::FunctionRef<void(size_t)> work);

/// Calls `work(begin, end)` on all cores, for the consecutive ranges of `chunk` items that cover
/// 0..`count`. The last range may be shorter.
void parallel_chunks(size_t count, size_t chunk, absl::FunctionRef<void(size_t, size_t)> work);

/// An array of `make(index)` for each index below `count`, made on all cores.
template <class T, class Make>
SharedArray<T> build_in_parallel(size_t count, const Make& make) {
  constexpr size_t elements_per_task = 1 << 16;
  return SharedArray<T>::build(count, [&](std::span<T> out) {
    parallel_chunks(count, elements_per_task, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) out[i] = make(i);
    });
  });
}

}  // namespace diorama
