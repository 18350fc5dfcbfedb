#pragma once

#include <atomic>
#include <cstdint>

#include "base/fail.hpp"
#include "diorama/scene.hpp"

namespace diorama {

/// Keeps the cost of a model in proportion to the size of its files. Bounds checks alone do not:
/// a small file can refer to the same bytes any number of times. Safe from any thread.
class Budget {
 public:
  /// Records bytes that really are in a file.
  void add_input(uint64_t bytes) { input_ += bytes; }
  uint64_t input() const { return input_; }

  /// Call before allocating on the model's behalf. Throws `Error` once the total is too large.
  void allocate(uint64_t bytes) { spend(allocated_, bytes, memory_limit()); }

  /// The same for bytes that are shared, and so cost only the time to go through them.
  void visit(uint64_t bytes) { spend(visited_, bytes, visits_per_byte * memory_limit()); }

 private:
  static constexpr uint64_t free_memory = uint64_t{128} << 20;
  static constexpr uint64_t memory_per_input_byte = 32;
  static constexpr uint64_t visits_per_byte = 16;

  uint64_t memory_limit() const { return free_memory + memory_per_input_byte * input(); }

  void spend(std::atomic<uint64_t>& total, uint64_t bytes, uint64_t limit) const {
    total += bytes;
    if (total > limit) {
      fail(ErrorKind::unsupported, "its {} bytes would expand to more than the limit of {} MiB",
           input(), limit >> 20);
    }
  }

  std::atomic<uint64_t> input_ = 0;
  std::atomic<uint64_t> allocated_ = 0;
  std::atomic<uint64_t> visited_ = 0;
};

/// Whoever uses the scene goes through each primitive's vertices and keeps a record for each of
/// its instances, however much of that the file shares.
void charge_for_use(const Scene& scene, Budget& budget);

}  // namespace diorama
