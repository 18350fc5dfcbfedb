#pragma once

#include <array>
#include <cstdint>

namespace diorama::gpu {

/// Every device has the first, which can do the work of the others.
enum class Queue : uint8_t { graphics, compute, transfer };

inline constexpr std::array all_queues{Queue::graphics, Queue::compute, Queue::transfer};

template <class T>
struct ByQueue {
  T& operator[](Queue queue) { return values[static_cast<size_t>(queue)]; }
  const T& operator[](Queue queue) const { return values[static_cast<size_t>(queue)]; }

  std::array<T, all_queues.size()> values{};
};

}  // namespace diorama::gpu
